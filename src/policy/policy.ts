import type { Action, Point } from '../agent';
import type { Json } from '../formats/json';

interface PolicyBase {
  id: string;
  /** The points at which the policy is asked. `listPoints` gives the default. */
  applies_to?: Point[];
  /**
   * Limits the policy to these tools, at the points that concern a tool. Other points are not
   * affected.
   */
  tools?: string[];
  /** What an evaluation error counts as. The default is `deny`. */
  on_error?: 'deny' | 'allow';
}

/** A rule in the DSL of the Agent Policy Specification (APS). */
export interface Rule extends PolicyBase {
  type?: 'dsl';
  condition: Condition;
  action: Action;
  reason?: string;
  redactions?: Redaction[];
  /** For each path to set, a text in which `{{path}}` stands for a value of the context. */
  transformation?: Record<string, string>;
}

interface TimedPolicy extends PolicyBase {
  timeout_ms?: number;
}

export interface ScriptPolicy extends TimedPolicy {
  type: 'script';
  source: string;
}

/** A server that speaks the HTTP protocol of APS, or OPA's. */
export interface RemotePolicy extends TimedPolicy {
  type: 'http' | 'opa';
  url: string;
  headers?: Record<string, string>;
  /** The name of a secret to send along. */
  secret?: string;
}

export interface RegoPolicy extends TimedPolicy {
  type: 'rego';
  entrypoint: string;
  /** The file that `opa build -t wasm` wrote, in base64. */
  bundle: string;
}

export type Policy = Rule | ScriptPolicy | RemotePolicy | RegoPolicy;

/** A condition on one field of the context. */
export type FieldTest = { field: string } & (
  | { equals: Json }
  | { contains: string[] }
  | { not_in: Json[] }
  | { greater_than: number }
  | { matches: string }
);

export type Condition =
  FieldTest | { always: true } | { all: Condition[] } | { any: Condition[] } | { not: Condition };

export type Redaction = { field: string } & (
  | { strategy: 'mask'; replacement: string }
  | { strategy: 'replace'; pattern: string; replacement: string }
  | { strategy: 'remove' }
);

export const FIELD_OPERATORS = ['equals', 'contains', 'not_in', 'greater_than', 'matches'] as const;
export const OPERATORS = [...FIELD_OPERATORS, 'always', 'all', 'any', 'not'] as const;

export const APS_POINTS: readonly Point[] = ['input', 'tool_call', 'output'];
export const TOOL_POINTS: readonly Point[] = ['tool_call', 'tool_result', 'host_call'];
/** The points that have arguments for the user to approve. */
export const ASK_POINTS: readonly Point[] = ['tool_call', 'host_call', 'handoff'];

export const TIMEOUT_MS = { default: 5000, max: 600_000 };

export const isRule = (policy: Policy): policy is Rule => (policy.type ?? 'dsl') === 'dsl';

export const isRemote = (policy: Policy): policy is RemotePolicy =>
  policy.type === 'http' || policy.type === 'opa';

export function listPoints(policy: Policy): readonly Point[] {
  return (
    policy.applies_to ?? (isRule(policy) && policy.action === 'ask' ? ['tool_call'] : APS_POINTS)
  );
}

/** Whether a policy is asked at a point, about a tool if the point has one. */
export function appliesAt(policy: Policy, point: Point, tool: string | undefined): boolean {
  return (
    listPoints(policy).includes(point) &&
    (tool === undefined || (policy.tools?.includes(tool) ?? true))
  );
}

export function listSubconditions(condition: Condition): Condition[] {
  if ('not' in condition) return [condition.not];
  if ('all' in condition) return condition.all;
  return 'any' in condition ? condition.any : [];
}

export function listFieldTests(condition: Condition): FieldTest[] {
  return 'field' in condition ? [condition] : listSubconditions(condition).flatMap(listFieldTests);
}

import type { Action, Point } from '../agent';
import type { Json } from '../formats/json';

interface Common {
  id: string;
  /** Absent for the points of APS. */
  applies_to?: Point[];
  /** Narrows the points that have a tool, and no other, to these tools. */
  tools?: string[];
  /** What an evaluation error counts as. Absent for `deny`. */
  on_error?: 'deny' | 'allow';
}

/** A rule in the DSL of the Agent Policy Specification (APS). */
export interface Rule extends Common {
  type?: 'dsl';
  condition: Condition;
  action: Action;
  reason?: string;
  redactions?: Redaction[];
  /** For each path to set, a text in which `{{path}}` stands for a value of the context. */
  transformation?: Record<string, string>;
}

interface Timed extends Common {
  timeout_ms?: number;
}

export interface ScriptPolicy extends Timed {
  type: 'script';
  source: string;
}

/** A server that speaks the HTTP protocol of APS, or OPA's. */
export interface RemotePolicy extends Timed {
  type: 'http' | 'opa';
  url: string;
  headers?: Record<string, string>;
  /** The name of a secret to send along. */
  secret?: string;
}

export interface RegoPolicy extends Timed {
  type: 'rego';
  entrypoint: string;
  /** The file that `opa build -t wasm` wrote, in base64. */
  bundle: string;
}

export type Policy = Rule | ScriptPolicy | RemotePolicy | RegoPolicy;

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
/** Those with arguments for the user to approve. */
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
  return 'all' in condition ? condition.all : 'any' in condition ? condition.any : [];
}

export function listFieldTests(condition: Condition): FieldTest[] {
  return 'field' in condition ? [condition] : listSubconditions(condition).flatMap(listFieldTests);
}

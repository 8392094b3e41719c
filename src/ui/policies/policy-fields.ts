import { POINTS, type Action, type Point, type ToolSpec } from '../../agent';
import type { Json } from '../../formats/json';
import type { Result } from '../../formats/result';
import {
  isRule,
  listPoints,
  type Policy,
  type Redaction,
  type RemotePolicy,
  type ScriptPolicy,
} from '../../policy/policy';
import { listUnknownFields, readPolicy } from '../../policy/read';
import { listParameters } from '../../tools/parameters';
import {
  BLANK_CONDITION,
  toCondition,
  toConditionFields,
  type ConditionFields,
} from './condition-fields';

/**
 * A policy as the form's controls hold it, which may be invalid. The fields of other types and
 * actions are kept, so that switching back loses nothing.
 */
export interface PolicyFields {
  id: string;
  type: NonNullable<Policy['type']>;
  points: Point[];
  tools: string;
  onError: 'deny' | 'allow';
  action: Action;
  reason: string;
  condition: ConditionFields;
  redactions: RedactionFields[];
  templates: { field: string; template: string }[];
  source: string;
  url: string;
  secret: string;
  timeoutMs?: number;
}

export interface RedactionFields {
  field: string;
  strategy: Redaction['strategy'];
  pattern: string;
  replacement: string;
}

/** The props of each part of the form. */
export interface FormProps {
  fields: PolicyFields;
  set: (changes: Partial<PolicyFields>) => void;
  /** Returns the policy's error if the error is at this path. */
  errorAt: (path: string) => string | undefined;
}

export const NEW_REDACTION: RedactionFields = {
  field: '',
  strategy: 'replace',
  pattern: '',
  replacement: '[redacted]',
};

const EXAMPLE_SCRIPT = `export default function (context) {
  if (context.metadata.point === 'tool_call' && context.arguments.amount > 100) {
    return { decision: 'deny', reason: 'At most 100 at a time' };
  }
  return { decision: 'allow' };
}
`;

export function toPolicyFields(policy: Policy): PolicyFields {
  const { id, type = 'dsl', tools = [], on_error: onError = 'deny' } = policy;
  const {
    source = EXAMPLE_SCRIPT,
    url = '',
    secret = '',
    timeout_ms: timeoutMs,
  } = policy as Partial<Omit<ScriptPolicy, 'type'> & Omit<RemotePolicy, 'type'>>;
  const rule = isRule(policy) ? policy : undefined;
  return {
    id,
    type,
    onError,
    source,
    url,
    secret,
    timeoutMs,
    points: [...listPoints(policy)],
    tools: tools.join(', '),
    action: rule?.action ?? 'deny',
    reason: rule?.reason ?? '',
    condition: rule ? toConditionFields(rule.condition) : BLANK_CONDITION,
    redactions: rule?.redactions?.map((redaction) => ({ ...NEW_REDACTION, ...redaction })) ?? [
      NEW_REDACTION,
    ],
    templates: Object.entries(rule?.transformation ?? { '': '' }).map(([field, template]) => ({
      field,
      template,
    })),
  };
}

const listToolNames = ({ tools }: PolicyFields): string[] => tools.split(/[\s,]+/).filter(Boolean);

/** The names of the arguments that a policy can meet, given its points and its tools. */
export function listArgumentNames(fields: PolicyFields, tools: readonly ToolSpec[]): string[] {
  const only = listToolNames(fields);
  const ofTools = tools
    .filter(({ name }) => only.length === 0 || only.includes(name))
    .flatMap(({ parameters }) => listParameters(parameters).map(({ name }) => name));
  const byPoint: Partial<Record<Point, string[]>> = {
    tool_call: ofTools,
    host_call: ['url', 'body', 'name', 'text', 'key', 'value'],
    handoff: ['reason', 'context'],
  };
  return [...new Set(fields.points.flatMap((point) => byPoint[point] ?? []))].sort();
}

/** Builds and validates a policy. The properties that the form does not show are taken from `before`. */
export function toPolicy(fields: PolicyFields, before: Policy): Result<Policy> {
  const { id, type, onError } = fields;
  const tools = listToolNames(fields);
  const unknown = Object.entries(before).filter(([key]) => listUnknownFields(before).includes(key));
  const policy = {
    id: id.trim(),
    type: type === 'dsl' ? undefined : type,
    applies_to: POINTS.filter((point) => fields.points.includes(point)),
    tools: tools.length > 0 ? tools : undefined,
    on_error: onError === 'allow' ? onError : undefined,
    ...(type === 'dsl'
      ? buildRuleProperties(fields)
      : { ...buildDeciderProperties(fields, before), timeout_ms: fields.timeoutMs }),
  };
  return readPolicy(
    JSON.parse(JSON.stringify({ ...Object.fromEntries(unknown), ...policy })) as Json,
  );
}

function buildRuleProperties({
  condition,
  action,
  reason,
  redactions,
  templates,
}: PolicyFields): object {
  return {
    condition: toCondition(condition),
    action,
    reason: reason || undefined,
    ...(action === 'redact' && {
      redactions: redactions.map(({ field, strategy, pattern, replacement }) => ({
        field: field.trim(),
        strategy,
        ...(strategy === 'replace' && pattern && { pattern }),
        ...(strategy !== 'remove' && { replacement }),
      })),
    }),
    ...(action === 'transform' && {
      transformation: Object.fromEntries(
        templates.map(({ field, template }) => [field.trim(), template]),
      ),
    }),
  };
}

function buildDeciderProperties(
  { type, source, url, secret }: PolicyFields,
  before: Policy,
): object {
  if (type === 'script') return { source };
  if (type === 'rego')
    return before.type === 'rego' ? { entrypoint: before.entrypoint, bundle: before.bundle } : {};
  return {
    url: url.trim(),
    secret: secret || undefined,
    headers: 'headers' in before ? before.headers : undefined,
  };
}

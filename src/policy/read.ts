import { ACTIONS, POINTS } from '../agent';
import { sizeOfBase64 } from '../formats/base64';
import type { Json } from '../formats/json';
import type { Result } from '../formats/result';
import { checkAgainstSchema } from '../formats/schema-check';
import { MAX_BUNDLE_BYTES } from './bundle';
import { findPatternError } from './patterns';
import {
  ASK_POINTS,
  FIELD_OPERATORS,
  isRemote,
  isRule,
  listPoints,
  listSubconditions,
  OPERATORS,
  TIMEOUT_MS,
  type Condition,
  type Policy,
  type Rule,
} from './policy';
import { findPathsError, findRedactionsError, REDACTIONS_SCHEMA } from './raw-decision';

export const MAX_ID_LENGTH = 200;

const text = { type: 'string', minLength: 1 };
const stringMap = { type: 'object', additionalProperties: { type: 'string' } };
const subcondition = { type: 'object', description: 'A condition' };

const CONDITION_SCHEMA = {
  type: 'object',
  properties: {
    field: text,
    equals: {},
    contains: { type: 'array', items: text, minItems: 1 },
    not_in: { type: 'array' },
    greater_than: { type: 'number' },
    matches: text,
    always: { const: true },
    all: { type: 'array', items: subcondition, minItems: 1 },
    any: { type: 'array', items: subcondition, minItems: 1 },
    not: subcondition,
  },
  // A misspelt operator would make a policy that never applies.
  additionalProperties: false,
};

const COMMON_FIELDS = ['id', 'type', 'applies_to', 'tools', 'on_error'];

/** For each type of policy, its required fields and then its optional fields. */
const FIELDS = {
  dsl: [
    ['condition', 'action'],
    ['reason', 'redactions', 'transformation'],
  ],
  script: [['source'], ['timeout_ms']],
  http: [['url'], ['headers', 'secret', 'timeout_ms']],
  opa: [['url'], ['headers', 'secret', 'timeout_ms']],
  rego: [['entrypoint', 'bundle'], ['timeout_ms']],
} satisfies Record<NonNullable<Policy['type']>, [string[], string[]]>;

export const POLICY_SCHEMA = {
  type: 'object',
  required: ['id'],
  properties: {
    id: { ...text, maxLength: MAX_ID_LENGTH },
    type: { enum: Object.keys(FIELDS), description: 'Absent for dsl' },
    applies_to: { type: 'array', items: { enum: POINTS }, minItems: 1 },
    tools: { type: 'array', items: text, minItems: 1 },
    on_error: { enum: ['deny', 'allow'] },
    condition: CONDITION_SCHEMA,
    action: { enum: ACTIONS },
    reason: { type: 'string' },
    redactions: REDACTIONS_SCHEMA,
    transformation: stringMap,
    source: text,
    url: text,
    headers: stringMap,
    secret: text,
    entrypoint: text,
    bundle: { ...text, maxLength: Math.ceil(MAX_BUNDLE_BYTES / 3) * 4, description: 'Base64' },
    timeout_ms: { type: 'integer', minimum: 1, maximum: TIMEOUT_MS.max },
  },
};

/** Lists the fields of a policy that have no meaning for its type. */
export function listUnknownFields(policy: Policy): string[] {
  const known = [...COMMON_FIELDS, ...FIELDS[policy.type ?? 'dsl'].flat()];
  return Object.keys(policy).filter((key) => !known.includes(key));
}

/**
 * Checks a policy from a file or an editor. Unknown fields are kept. An error message starts with
 * the path of the wrong field.
 */
export function readPolicy(value: Json): Result<Policy> {
  const read = checkAgainstSchema<Policy>(POLICY_SCHEMA, value, 'A policy');
  const error = read.ok ? findPolicyError(read.value) : undefined;
  return error ? { ok: false, message: error } : read;
}

function findPolicyError(policy: Policy): string | undefined {
  const missing = FIELDS[policy.type ?? 'dsl'][0].find((key) => !(key in policy));
  if (missing) return `${missing} is missing.`;
  if (isRule(policy))
    return findConditionError(policy.condition, 'condition') ?? findActionError(policy);
  if (isRemote(policy)) {
    const url = URL.canParse(policy.url) ? new URL(policy.url) : undefined;
    if (!url || !['http:', 'https:'].includes(url.protocol))
      return 'url must be a whole address, with http:// or https://.';
    return url.username || url.password ? 'url may not hold credentials. Use a secret.' : undefined;
  }
  return policy.type === 'rego' && !sizeOfBase64(policy.bundle)
    ? 'bundle is not base64.'
    : undefined;
}

function findConditionError(condition: Condition, path: string): string | undefined {
  const read = checkAgainstSchema(CONDITION_SCHEMA, condition, path);
  if (!read.ok) return `${path}.${read.message}`;
  const [operator, ...others] = OPERATORS.filter((operator) => operator in condition);
  if (!operator || others.length > 0)
    return `${path} needs exactly one of ${OPERATORS.join(', ')}.`;
  const isTest = FIELD_OPERATORS.some((test) => test === operator);
  if (isTest !== 'field' in condition)
    return `${path}.field ${isTest ? 'is missing' : `has no meaning beside ${operator}`}.`;
  const error = 'matches' in condition && findPatternError(condition.matches);
  if (error) return `${path}.matches ${error}`;
  return listSubconditions(condition)
    .map((part, index) =>
      findConditionError(part, `${path}.${operator}${operator === 'not' ? '' : `.${index}`}`),
    )
    .find(Boolean);
}

function findActionError(rule: Rule): string | undefined {
  const { action, redactions, transformation = {} } = rule;
  if (action === 'redact')
    return redactions ? findRedactionsError(redactions) : 'redactions is missing.';
  if (action === 'transform')
    return rule.transformation
      ? findPathsError(Object.keys(transformation))
      : 'transformation is missing.';
  return action === 'ask' && listPoints(rule).some((point) => !ASK_POINTS.includes(point))
    ? `applies_to may only have ${ASK_POINTS.join(', ')}, where there are arguments to ask about.`
    : undefined;
}

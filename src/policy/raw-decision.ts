import { ACTIONS, type Point } from '../agent';
import { isJsonObject, type Json, type JsonObject } from '../formats/json';
import type { Result } from '../formats/result';
import { checkAgainstSchema } from '../formats/schema-check';
import type { TransformOperation } from './change';
import { isWritable } from './path';
import { findPatternError } from './patterns';
import { ASK_POINTS, type Redaction } from './policy';

/**
 * A decision as a policy gives it, in the form of APS. The engine carries it out, and records a
 * `Decision`.
 */
export type RawDecision = { audit?: boolean } & (
  | { decision: 'allow' }
  | { decision: 'deny' | 'audit' | 'ask'; reason?: string; policy_id?: string }
  | { decision: 'redact'; redactions: Redaction[] }
  | { decision: 'transform'; transformation: { operations: TransformOperation[] } }
);

const text = { type: 'string' };
const audit = { type: 'boolean' };

/** Builds the schema of an object that may have only these properties. */
export const strictObjectSchema = (required: string[], properties: object): object => ({
  type: 'object',
  required,
  properties,
  additionalProperties: false,
});

export const REDACTIONS_SCHEMA = {
  type: 'array',
  minItems: 1,
  items: strictObjectSchema(['field', 'strategy'], {
    field: text,
    strategy: { enum: ['mask', 'replace', 'remove'] },
    pattern: text,
    replacement: text,
  }),
};

const operation = strictObjectSchema(['op', 'field', 'value'], {
  op: { enum: ['set', 'prepend', 'append'] },
  field: text,
  value: {},
});

/** For each decision, the names of its required fields, and the schemas of all its fields. */
const FIELDS: Record<RawDecision['decision'], [required: string[], object]> = {
  allow: [[], { audit }],
  deny: [[], { audit, reason: text, policy_id: text }],
  redact: [['redactions'], { audit, redactions: REDACTIONS_SCHEMA }],
  transform: [
    ['transformation'],
    {
      audit,
      transformation: strictObjectSchema(['operations'], {
        operations: { type: 'array', items: operation },
      }),
    },
  ],
  audit: [[], { reason: text }],
  ask: [[], { reason: text }],
};

/** Checks what a script or a server answered. Anything unknown is an error, and never a pass. */
export function readRawDecision(value: Json, point: Point): Result<RawDecision> {
  const withDecision = checkAgainstSchema<RawDecision>(
    { type: 'object', required: ['decision'], properties: { decision: { enum: ACTIONS } } },
    value,
    'The answer',
  );
  // The answer may be the judged text itself, so the message must not quote it.
  if (!withDecision.ok)
    return {
      ok: false,
      message: `The answer is not an object whose "decision" is one of ${ACTIONS.join(', ')}.`,
    };
  const [required, properties] = FIELDS[withDecision.value.decision];
  const read = checkAgainstSchema<RawDecision>(
    strictObjectSchema(required, { decision: {}, ...properties }),
    value,
    'The answer',
  );
  if (!read.ok) return { ok: false, message: read.message.replace(/, but is .*/s, '.') };
  const error = findDecisionError(read.value, point);
  return error ? { ok: false, message: error } : read;
}

function findDecisionError(raw: RawDecision, point: Point): string | undefined {
  if (raw.decision === 'redact') return findRedactionsError(raw.redactions);
  if (raw.decision === 'transform')
    return findPathsError(raw.transformation.operations.map(({ field }) => field));
  return raw.decision === 'ask' && !ASK_POINTS.includes(point)
    ? `There is nothing to ask about at ${point}.`
    : undefined;
}

/**
 * Checks what the schemas of APS leave unchecked: each strategy's fields, the paths and the
 * patterns.
 */
export function findRedactionsError(redactions: readonly Redaction[]): string | undefined {
  const errors = redactions.map((redaction, index) => {
    const { field, strategy } = redaction;
    const needs = { mask: ['replacement'], replace: ['pattern', 'replacement'], remove: [] }[
      strategy
    ];
    const missing = needs.find((key) => !(key in redaction));
    if (missing) return `redactions.${index}.${missing} is missing.`;
    if (!isWritable(field)) return `redactions.${index}.field is no path that can be written to.`;
    const error = redaction.strategy === 'replace' && findPatternError(redaction.pattern);
    return error ? `redactions.${index}.pattern ${error}` : undefined;
  });
  return errors.find(Boolean);
}

/** Gives an error message for the first path that a transformation may not write to. */
export function findPathsError(fields: readonly string[]): string | undefined {
  const invalid = fields.find((field) => !isWritable(field));
  return invalid === undefined
    ? undefined
    : `transformation has ${JSON.stringify(invalid)}, which is no path that can be written to.`;
}

/**
 * Turns a Rego result into the form of APS. Rego may give an object, a single word, or a whole
 * package. A package holds `reason` and other fields whether or not they apply, so those are
 * filtered.
 */
export function normaliseRegoResult(result: Json | undefined): Json {
  const fields: JsonObject = isJsonObject(result) ? result : { decision: result ?? null };
  const { decision = null } = fields;
  if (decision === null)
    throw new Error('The decision is undefined: no rule gave one, or the path is misspelt.');
  if (typeof decision !== 'string') return decision;
  const [, known = {}] = Object.entries(FIELDS).find(([name]) => name === decision)?.[1] ?? [];
  return {
    decision,
    ...Object.fromEntries(
      Object.entries(fields).filter(([key, value]) => Object.hasOwn(known, key) && value !== null),
    ),
  };
}

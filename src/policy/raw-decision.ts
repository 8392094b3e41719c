import { ACTIONS, type Point } from '../agent';
import { isJsonObject, type Json, type JsonObject } from '../formats/json';
import type { Result } from '../formats/result';
import { checkAgainstSchema } from '../formats/schema-check';
import type { TransformOperation } from './change';
import { isWritable } from './path';
import { findPatternError } from './patterns';
import { ASK_POINTS, type Redaction } from './policy';

/** A decision as a policy gives it, in the form of APS, before it is carried out. */
export type RawDecision = { audit?: boolean } & (
  | { decision: 'allow' }
  | { decision: 'deny' | 'audit' | 'ask'; reason?: string; policy_id?: string }
  | { decision: 'redact'; redactions: Redaction[] }
  | { decision: 'transform'; transformation: { operations: TransformOperation[] } }
);

const text = { type: 'string' };
const audit = { type: 'boolean' };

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

/** For each decision, the fields that it needs, and all that it may have. */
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
  const head = checkAgainstSchema<RawDecision>(
    { type: 'object', required: ['decision'], properties: { decision: { enum: ACTIONS } } },
    value,
    'The answer',
  );
  // The answer may be the very text that was judged, which must not be quoted.
  if (!head.ok)
    return {
      ok: false,
      message: `The answer is not an object whose "decision" is one of ${ACTIONS.join(', ')}.`,
    };
  const [required, properties] = FIELDS[head.value.decision];
  const read = checkAgainstSchema<RawDecision>(
    strictObjectSchema(required, { decision: {}, ...properties }),
    value,
    'The answer',
  );
  if (!read.ok) return { ok: false, message: read.message.replace(/, but is .*/s, '.') };
  const fault = faultIn(read.value, point);
  return fault ? { ok: false, message: fault } : read;
}

function faultIn(ruling: RawDecision, point: Point): string | undefined {
  if (ruling.decision === 'redact') return findRedactionsError(ruling.redactions);
  if (ruling.decision === 'transform')
    return findPathsError(ruling.transformation.operations.map(({ field }) => field));
  return ruling.decision === 'ask' && !ASK_POINTS.includes(point)
    ? `There is nothing to ask about at ${point}.`
    : undefined;
}

/** What the schemas of APS leave unchecked. */
export function findRedactionsError(redactions: readonly Redaction[]): string | undefined {
  const faults = redactions.map((redaction, index) => {
    const { field, strategy } = redaction;
    const needs = { mask: ['replacement'], replace: ['pattern', 'replacement'], remove: [] }[
      strategy
    ];
    const missing = needs.find((key) => !(key in redaction));
    if (missing) return `redactions.${index}.${missing} is missing.`;
    if (!isWritable(field)) return `redactions.${index}.field is no path that can be written to.`;
    const fault = redaction.strategy === 'replace' && findPatternError(redaction.pattern);
    return fault ? `redactions.${index}.pattern ${fault}` : undefined;
  });
  return faults.find(Boolean);
}

export function findPathsError(fields: readonly string[]): string | undefined {
  const odd = fields.find((field) => !isWritable(field));
  return odd === undefined
    ? undefined
    : `transformation has ${JSON.stringify(odd)}, which is no path that can be written to.`;
}

/**
 * Rego gives a decision as an object, as a word, or as a package, in which the word has its reason
 * and the like beside it whether they apply or not.
 */
export function normaliseRegoResult(result: Json | undefined): Json {
  const whole: JsonObject = isJsonObject(result) ? result : { decision: result ?? null };
  const { decision = null } = whole;
  if (decision === null)
    throw new Error('The decision is undefined: no rule gave one, or the path is misspelt.');
  if (typeof decision !== 'string') return decision;
  const [, known = {}] = Object.entries(FIELDS).find(([name]) => name === decision)?.[1] ?? [];
  return {
    decision,
    ...Object.fromEntries(
      Object.entries(whole).filter(([key, value]) => Object.hasOwn(known, key) && value !== null),
    ),
  };
}

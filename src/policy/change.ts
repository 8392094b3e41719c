import { isJsonObject, type Json, type JsonObject } from '../formats/json';
import { findAtPath, updateAtPath } from './path';
import type { PatternCache } from './patterns';
import type { Redaction } from './policy';

export interface TransformOperation {
  op: 'set' | 'prepend' | 'append';
  field: string;
  value: Json;
}

export interface ChangeResult {
  context: JsonObject;
  /** The paths whose value is now another. */
  changed: string[];
}

/** Holds the place of what is removed, so that a decision's later indexes still mean what they meant. */
const GAP: JsonObject = Object.freeze({});

/** The texts that a context cannot do without. */
const REQUIRED = /^((messages\.\d+|response|calling_message)\.content|result)$/;

/** A field that is absent has nothing to redact. */
export function redact(
  context: JsonObject,
  redactions: readonly Redaction[],
  patterns: PatternCache,
): ChangeResult {
  const result = applyAll(context, redactions, (redaction, value, path) => {
    if (value === undefined || value === GAP) return value;
    if (redaction.strategy === 'remove') return REQUIRED.test(path) ? '' : GAP;
    return redaction.strategy === 'mask'
      ? redaction.replacement
      : replaceMatches(value, redaction, patterns);
  });
  const hasGaps = redactions.some(({ strategy }) => strategy === 'remove');
  return hasGaps ? { ...result, context: closeGaps(result.context) as JsonObject } : result;
}

/** It throws if an operation cannot be carried out. */
export function transform(
  context: JsonObject,
  operations: readonly TransformOperation[],
): ChangeResult {
  return applyAll(context, operations, ({ op, value: given }, value, path) => {
    if (op === 'set') return given;
    if (typeof value !== 'string' || typeof given !== 'string')
      throw new Error(`${op} needs a text at ${path}, and a text as its value.`);
    return op === 'append' ? value + given : given + value;
  });
}

/** A rule's templates, all filled from the context as it is before any of them is applied. */
export function buildOperations(
  transformation: Record<string, string>,
  context: Json,
): TransformOperation[] {
  function fill(_whole: string, path: string): string {
    const value = findAtPath(context, path.trim())[0]?.value ?? '';
    return typeof value === 'string' ? value : JSON.stringify(value);
  }
  return Object.entries(transformation).map(([field, template]) => ({
    op: 'set',
    field,
    value: template.replace(/\{\{([^{}]*)\}\}/g, fill),
  }));
}

/** Beyond APS, it reaches every text, number and key inside a list or an object. */
export function replaceMatches(
  value: Json,
  redaction: Extract<Redaction, { strategy: 'replace' }>,
  patterns: PatternCache,
): Json {
  const replace = (text: string): string =>
    patterns.replace(redaction.pattern, text, redaction.replacement);
  if (value === null || typeof value === 'boolean') return value;
  if (typeof value !== 'object') {
    const text = replace(String(value));
    return text === String(value) ? value : text;
  }
  const inside =
    updateAtPath(value, ['*'], (child = null) => replaceMatches(child, redaction, patterns)) ??
    value;
  if (!isJsonObject(inside) || Object.keys(inside).every((key) => replace(key) === key))
    return inside;
  const renamed = new Map<string, Json>();
  for (const [key, child] of Object.entries(inside)) {
    const name = replace(key);
    renamed.set(renamed.has(name) ? `${name} ${renamed.size + 1}` : name, child);
  }
  return Object.fromEntries(renamed);
}

function applyAll<Step extends { field: string }>(
  start: JsonObject,
  steps: readonly Step[],
  apply: (step: Step, value: Json | undefined, path: string) => Json | undefined,
): ChangeResult {
  const changed = new Set<string>();
  let context = start;
  for (const step of steps) {
    context = updateAtPath(context, step.field.split('.'), (value, path) => {
      const result = apply(step, value, path);
      if (result !== value) changed.add(path);
      return result;
    }) as JsonObject;
  }
  return { context, changed: [...changed] };
}

function closeGaps(value: Json): Json {
  if (typeof value !== 'object' || value === null) return value;
  const inside = updateAtPath(value, ['*'], (child = null) => closeGaps(child)) as typeof value;
  if (!Object.values(inside).includes(GAP)) return inside;
  return Array.isArray(inside)
    ? inside.filter((item) => item !== GAP)
    : Object.fromEntries(Object.entries(inside).filter(([, child]) => child !== GAP));
}

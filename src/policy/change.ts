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
  /** The paths whose values were changed. */
  changed: string[];
}

/**
 * Marks a removed value until all redactions are done, so that list indexes in later redactions
 * still point at the same items.
 */
const REMOVED: JsonObject = Object.freeze({});

/** A context must have these texts, so removing one only empties it. */
const REQUIRED_TEXT_PATH = /^((messages\.\d+|response|calling_message)\.content|result)$/;

/** Applies redactions to a copy of the context. A field that is absent is skipped. */
export function redact(
  context: JsonObject,
  redactions: readonly Redaction[],
  patterns: PatternCache,
): ChangeResult {
  const result = applyAll(context, redactions, (redaction, value, path) => {
    if (value === undefined || value === REMOVED) return value;
    if (redaction.strategy === 'remove') return REQUIRED_TEXT_PATH.test(path) ? '' : REMOVED;
    return redaction.strategy === 'mask'
      ? redaction.replacement
      : replaceMatches(value, redaction, patterns);
  });
  const hasRemovals = redactions.some(({ strategy }) => strategy === 'remove');
  return hasRemovals ? { ...result, context: dropRemoved(result.context) as JsonObject } : result;
}

/** Applies operations to a copy of the context. Throws if an operation cannot be carried out. */
export function transform(
  context: JsonObject,
  operations: readonly TransformOperation[],
): ChangeResult {
  return applyAll(context, operations, ({ op, value: operand }, value, path) => {
    if (op === 'set') return operand;
    if (typeof value !== 'string' || typeof operand !== 'string')
      throw new Error(`${op} needs a text at ${path}, and a text as its value.`);
    return op === 'append' ? value + operand : operand + value;
  });
}

/**
 * Turns a rule's templates into operations. All are filled from the context as it is before any of
 * them is applied.
 */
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

/**
 * Replaces a pattern's matches in a value. As an extension to APS, this reaches every string,
 * number and key inside a list or an object.
 */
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
  const withChildren =
    updateAtPath(value, ['*'], (child = null) => replaceMatches(child, redaction, patterns)) ??
    value;
  if (!isJsonObject(withChildren) || Object.keys(withChildren).every((key) => replace(key) === key))
    return withChildren;
  const renamed = new Map<string, Json>();
  for (const [key, child] of Object.entries(withChildren)) {
    const name = replace(key);
    // Two keys may be redacted to the same text, so the later one is numbered.
    renamed.set(renamed.has(name) ? `${name} ${renamed.size + 1}` : name, child);
  }
  return Object.fromEntries(renamed);
}

function applyAll<Change extends { field: string }>(
  start: JsonObject,
  changes: readonly Change[],
  apply: (change: Change, value: Json | undefined, path: string) => Json | undefined,
): ChangeResult {
  const changed = new Set<string>();
  let context = start;
  for (const change of changes) {
    context = updateAtPath(context, change.field.split('.'), (value, path) => {
      const result = apply(change, value, path);
      if (result !== value) changed.add(path);
      return result;
    }) as JsonObject;
  }
  return { context, changed: [...changed] };
}

function dropRemoved(value: Json): Json {
  if (typeof value !== 'object' || value === null) return value;
  const withChildren = updateAtPath(value, ['*'], (child = null) =>
    dropRemoved(child),
  ) as typeof value;
  if (!Object.values(withChildren).includes(REMOVED)) return withChildren;
  return Array.isArray(withChildren)
    ? withChildren.filter((item) => item !== REMOVED)
    : Object.fromEntries(Object.entries(withChildren).filter(([, child]) => child !== REMOVED));
}

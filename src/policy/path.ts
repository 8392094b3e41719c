import { isJsonObject, type Json, type JsonObject } from '../formats/json';

/**
 * Gives the keys that one step of a path names. As extensions to APS, `*` names every key, and `-1`
 * the last item.
 */
function resolveStep(value: Json | undefined, step: string): string[] {
  if (step === '*') return typeof value === 'object' ? Object.keys(value ?? {}) : [];
  return [Array.isArray(value) && /^-\d+$/.test(step) ? String(value.length + Number(step)) : step];
}

function readChild(value: Json | undefined, key: string): Json | undefined {
  if (typeof value === 'string') return key === 'length' ? value.length : undefined;
  return typeof value === 'object' && value && Object.hasOwn(value, key)
    ? (value as JsonObject)[key]
    : undefined;
}

/** An object's key that `*` matched is part of the judged content, so it is reported as `*`. */
const nameStep = (value: Json | undefined, step: string, key: string): string =>
  Array.isArray(value) ? key : step;

export interface PathMatch {
  /** The path with every list index resolved. */
  path: string;
  value: Json | undefined;
}

/**
 * Finds every value that a dotted path leads to. A missing field gives a match whose value is
 * `undefined`.
 */
export function findAtPath(context: Json, field: string): PathMatch[] {
  let found: PathMatch[] = [{ path: '', value: context }];
  for (const step of field.split('.')) {
    const next: PathMatch[] = [];
    for (const { path, value } of found)
      for (const key of resolveStep(value, step))
        next.push({
          path: (path && `${path}.`) + nameStep(value, step, key),
          value: readChild(value, key),
        });
    found = next;
  }
  return found;
}

/** Refuses a path with an empty step, or one that could reach a prototype. */
export function isWritable(field: string): boolean {
  return field
    .split('.')
    .every((step) => !['', '__proto__', 'constructor', 'prototype'].includes(step));
}

/**
 * Copies a value with `change` applied wherever the path leads. Unchanged parts are shared, so
 * comparing by identity shows whether anything changed. `change` is also called for a field that is
 * absent.
 */
export function updateAtPath(
  value: Json | undefined,
  [step, ...rest]: readonly string[],
  change: (value: Json | undefined, path: string) => Json | undefined,
  path: readonly string[] = [],
): Json | undefined {
  if (step === undefined) return change(value, path.join('.'));
  let copy: JsonObject | undefined;
  for (const key of resolveStep(value, step)) {
    const child = readChild(value, key);
    const inner = [...path, nameStep(value, step, key)];
    const changed = updateAtPath(child, rest, change, inner);
    if (changed === child || changed === undefined) continue;
    const isWritableHere = Array.isArray(value)
      ? /^\d+$/.test(key) && Number(key) <= value.length
      : value === undefined || isJsonObject(value);
    if (!isWritableHere) throw new Error(`${inner.join('.')} cannot be written to.`);
    copy ??= (
      Array.isArray(value) ? [...value] : { ...(value as JsonObject | undefined) }
    ) as JsonObject;
    Object.defineProperty(copy, key, {
      value: changed,
      enumerable: true,
      writable: true,
      configurable: true,
    });
  }
  return copy ?? value;
}

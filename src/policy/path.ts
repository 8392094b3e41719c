import { isJsonObject, type Json, type JsonObject } from '../formats/json';

/** The keys of a value that one step of a path names. Beyond APS, `*` is all, and `-1` the last. */
function keysFor(value: Json | undefined, step: string): string[] {
  if (step === '*') return typeof value === 'object' ? Object.keys(value ?? {}) : [];
  return [Array.isArray(value) && /^-\d+$/.test(step) ? String(value.length + Number(step)) : step];
}

function childOf(value: Json | undefined, key: string): Json | undefined {
  if (typeof value === 'string') return key === 'length' ? value.length : undefined;
  return typeof value === 'object' && value && Object.hasOwn(value, key)
    ? (value as JsonObject)[key]
    : undefined;
}

/** A key that `*` found is part of what was judged, and so is not given away. */
const nameOf = (value: Json | undefined, step: string, key: string): string =>
  Array.isArray(value) ? key : step;

export interface PathMatch {
  /** With every index spelt out. */
  path: string;
  value: Json | undefined;
}

export function findAtPath(context: Json, field: string): PathMatch[] {
  let found: PathMatch[] = [{ path: '', value: context }];
  for (const step of field.split('.')) {
    const next: PathMatch[] = [];
    for (const { path, value } of found)
      for (const key of keysFor(value, step))
        next.push({
          path: (path && `${path}.`) + nameOf(value, step, key),
          value: childOf(value, key),
        });
    found = next;
  }
  return found;
}

export function isWritable(field: string): boolean {
  return field
    .split('.')
    .every((step) => !['', '__proto__', 'constructor', 'prototype'].includes(step));
}

/**
 * A copy of a value with `change` applied wherever a path leads. What does not change is shared,
 * so identity tells whether anything did. `change` is also asked about a field that is absent.
 */
export function updateAtPath(
  value: Json | undefined,
  [step, ...rest]: readonly string[],
  change: (value: Json | undefined, path: string) => Json | undefined,
  path: readonly string[] = [],
): Json | undefined {
  if (step === undefined) return change(value, path.join('.'));
  let copy: JsonObject | undefined;
  for (const key of keysFor(value, step)) {
    const child = childOf(value, key);
    const inner = [...path, nameOf(value, step, key)];
    const changed = updateAtPath(child, rest, change, inner);
    if (changed === child || changed === undefined) continue;
    const fits = Array.isArray(value)
      ? /^\d+$/.test(key) && Number(key) <= value.length
      : value === undefined || isJsonObject(value);
    if (!fits) throw new Error(`${inner.join('.')} cannot be written to.`);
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

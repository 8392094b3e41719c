export type Json = null | boolean | number | string | Json[] | JsonObject;

export interface JsonObject {
  [key: string]: Json;
}

/** Deeper data overflows the stack of whatever walks it, so it is refused at the edge. */
export const MAX_NESTING = 200;

/** What is read elsewhere may be exported, and must then still fit inside the file's own levels. */
export const MAX_INNER_NESTING = MAX_NESTING - 10;

/** For values that came from JSON: it looks at the top level only. */
export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The value of a JSON text, or `undefined` when it is not JSON or is nested too deeply. */
export function parseJson(text: string): Json | undefined {
  try {
    const value = JSON.parse(text) as Json;
    return nestsTooDeeply(value, MAX_INNER_NESTING) ? undefined : value;
  } catch {
    return undefined;
  }
}

export function nestsTooDeeply(value: unknown, room: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return room === 0 || Object.values(value).some((child) => nestsTooDeeply(child, room - 1));
}

/** JSON text with sorted keys, so that equal values have equal text. */
export function canonicalJson(value: unknown): string {
  return JSON.stringify(value, (_key, part: unknown) =>
    isJsonObject(part)
      ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
      : part,
  );
}

/** JSON may hold these as they are. A terminal obeys some, and YAML refuses them or ends a line there. */
export const UNPRINTABLE = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;

/** A JSON text of the same value, with every control character written as an escape. */
export function printable(json: string): string {
  return json.replace(
    UNPRINTABLE,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** The keys that a JSON Pointer such as `/a/0` names. */
export function pointerKeys(pointer: string): string[] {
  return pointer
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
}

/** Follows own keys only, so that `constructor` and the like lead nowhere. */
export function valueAt(value: Json | undefined, keys: readonly string[]): Json | undefined {
  return keys.reduce(
    (parent, key) =>
      typeof parent === 'object' && parent !== null && Object.hasOwn(parent, key)
        ? (parent as JsonObject)[key]
        : undefined,
    value,
  );
}

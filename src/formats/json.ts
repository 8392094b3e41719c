export type Json = null | boolean | number | string | Json[] | JsonObject;

export interface JsonObject {
  [key: string]: Json;
}

/** Deeper data would overflow the stack of any recursive function, so it is refused when it is read. */
export const MAX_NESTING = 200;

/** The limit for a value that may later be exported, where it sits inside the Paddock file's own levels. */
export const MAX_INNER_NESTING = MAX_NESTING - 10;

/** Checks only the top level, so the value must have come from JSON. */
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

export function nestsTooDeeply(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((child) => nestsTooDeeply(child, levels - 1));
}

/** JSON text with sorted keys, so that equal values have equal text. */
export function canonicalJson(value: unknown): string {
  return JSON.stringify(value, (_key, part: unknown) =>
    isJsonObject(part)
      ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
      : part,
  );
}

/** Characters that JSON allows unescaped. A terminal interprets some of them, and YAML refuses them or reads them as line ends. */
export const UNPRINTABLE = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;

/** Rewrites a JSON text so that every unprintable character is an escape sequence. */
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

/** The value at a path of keys. Only own keys are followed, so `constructor` finds nothing. */
export function valueAt(value: Json | undefined, keys: readonly string[]): Json | undefined {
  return keys.reduce(
    (parent, key) =>
      typeof parent === 'object' && parent !== null && Object.hasOwn(parent, key)
        ? (parent as JsonObject)[key]
        : undefined,
    value,
  );
}

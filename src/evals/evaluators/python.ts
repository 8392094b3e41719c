// Datasets are written for Python, so values are compared and named as they would be there.
import { isJsonObject, type Json, type JsonObject } from '../../formats/json';

/** Python's `==`, under which `True` equals 1. */
export function equals(a: Json | undefined, b: Json | undefined): boolean {
  if (Array.isArray(a))
    return (
      Array.isArray(b) && a.length === b.length && a.every((item, index) => equals(item, b[index]))
    );
  if (isJsonObject(a))
    return (
      isJsonObject(b) && Object.keys(a).length === Object.keys(b).length && containsEntries(a, b)
    );
  const booleanToNumber = (value: Json | undefined): Json | undefined =>
    typeof value === 'boolean' ? Number(value) : value;
  return booleanToNumber(a) === booleanToNumber(b);
}

export const containsEntries = (whole: JsonObject, part: JsonObject): boolean =>
  Object.entries(part).every(
    ([key, value]) => Object.hasOwn(whole, key) && equals(whole[key], value),
  );

export function pythonTypeName(value: Json): string {
  if (value === null) return 'NoneType';
  if (typeof value === 'object') return Array.isArray(value) ? 'list' : 'dict';
  if (typeof value === 'number') return Number.isInteger(value) ? 'int' : 'float';
  return typeof value === 'string' ? 'str' : 'bool';
}

/** Python's `str()`. */
export function str(value: Json): string {
  if (value === null) return 'None';
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value !== 'object') return String(value);
  if (Array.isArray(value)) return `[${value.map(repr).join(', ')}]`;
  return `{${Object.entries(value)
    .map(([key, item]) => `${repr(key)}: ${repr(item)}`)
    .join(', ')}}`;
}

function repr(value: Json): string {
  if (typeof value !== 'string') return str(value);
  const quoted = JSON.stringify(value);
  if (value.includes("'") && !value.includes('"')) return quoted;
  return `'${quoted.slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

/** Pydantic writes a length of time as seconds, or in ISO 8601. */
export type Duration = number | string;

const ISO_DURATION = /^P(?=.)(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;

/** The schema of a `Duration`. */
export const DURATION = { type: ['number', 'string'], minimum: 0, pattern: ISO_DURATION.source };

export function durationToMs(duration: Duration): number {
  if (typeof duration === 'number') return duration * 1000;
  const [, days = 0, hours = 0, minutes = 0, seconds = 0] = ISO_DURATION.exec(duration) ?? [];
  return (
    (((Number(days) * 24 + Number(hours)) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000
  );
}

import { canonicalJson, isJsonObject, parseJson, type Json } from '../../formats/json';

const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i;
/** A string, or a number, in JSON text. */
const TOKEN = /"(?:[^"\\]|\\.)*"|-?\d[\d.e+-]*/gi;

const IS_OF_TYPE: Record<string, (value: Json) => boolean> = {
  array: Array.isArray,
  boolean: (value) => typeof value === 'boolean',
  integer: Number.isSafeInteger,
  null: (value) => value === null,
  number: (value) => typeof value === 'number',
  object: isJsonObject,
  string: (value) => typeof value === 'string',
};

/** The same value in a type that is wanted, or `undefined` if there is none or anything is lost. */
export function convertValue(
  value: Json,
  wanted: { types: string[]; values: Json[] },
): Json | undefined {
  const other = otherReading(value);
  if (other === undefined) return undefined;
  const fits =
    wanted.types.some((type) => Object.hasOwn(IS_OF_TYPE, type) && IS_OF_TYPE[type]?.(other)) ||
    wanted.values.some((allowed) => canonicalJson(allowed) === canonicalJson(other));
  return fits ? other : undefined;
}

function otherReading(value: Json): Json | undefined {
  if (typeof value === 'boolean') return String(value);
  // Of `1.10` or a long account number, digits were lost before the value got here.
  if (typeof value === 'number') return Number.isSafeInteger(value) ? String(value) : undefined;
  if (typeof value !== 'string') return undefined;
  if (/^(true|false)$/i.test(value)) return value.toLowerCase() === 'true';
  const parsed = parseJson(value);
  if (parsed === undefined || typeof parsed === 'string') return undefined;
  const numbers = value.match(TOKEN)?.filter((token) => NUMBER.test(token)) ?? [];
  return numbers.every(keepsItsDigits) ? parsed : undefined;
}

function keepsItsDigits(text: string): boolean {
  const digits = (number: string): string =>
    /[1-9](\d*[1-9])?/.exec(number.replace(/e.*|\./gi, ''))?.[0] ?? '';
  return isFinite(Number(text)) && digits(text) === digits(Number(text).toExponential());
}

import { canonicalJson, isJsonObject, parseJson, type Json } from '../../formats/json';

const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i;
/** Matches a string or a number in JSON text. */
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

/**
 * Converts a value to one of the wanted types or values. Gives `undefined` if that is impossible or
 * would lose information.
 */
export function convertValue(
  value: Json,
  wanted: { types: string[]; values: Json[] },
): Json | undefined {
  // A list of one value has one reading, where a single value is wanted.
  const [only] = Array.isArray(value) && value.length === 1 ? value : [];
  if (only !== undefined && only !== null && typeof only !== 'object')
    return isWanted(only, wanted) ? only : convertValue(only, wanted);
  const converted = reinterpret(value);
  return converted !== undefined && isWanted(converted, wanted) ? converted : undefined;
}

function isWanted(value: Json, { types, values }: { types: string[]; values: Json[] }): boolean {
  return (
    types.some((type) => Object.hasOwn(IS_OF_TYPE, type) && IS_OF_TYPE[type]?.(value)) ||
    values.some((allowed) => canonicalJson(allowed) === canonicalJson(value))
  );
}

/** Reads a string as the JSON value that it spells, or writes a boolean or an integer as a string. */
function reinterpret(value: Json): Json | undefined {
  if (typeof value === 'boolean') return String(value);
  // A number such as `1.10` or a long account number has already lost digits, so only safe integers
  // are converted.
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

/** Reads a number as people write it: with thousands marks, a decimal point or comma, a currency or a per cent sign. */

/** A text can be a number under one convention, or a different number under each. */
export interface WrittenNumber {
  /** Its value if the decimal mark is a point, as in 1,234.5. */
  point?: number;
  /** Its value if the decimal mark is a comma, as in 1.234,5. */
  comma?: number;
  unit?: string;
}

const CURRENCY = String.raw`(?:[A-Z]{1,2})?\p{Sc}|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|kr\.?|zł|Kč|Ft|Fr\.|円|元`;
const DECORATED = new RegExp(
  String.raw`^([-+]?) ?(${CURRENCY})? ?([-+]?)([\d.,][\d.,' ]*?(?:[eE][-+]?\d+)?)(?:[.,]-)? ?(${CURRENCY}|%)? ?(-?)$`,
  'u',
);
const FULL_WIDTH_DIGIT = /[０-９]/;
const PLAIN = /^-?(0|[1-9]\d{0,14})$/;
/** The groups of two digits are India's. */
const WITH_POINT =
  /^([1-9]\d{0,2}(?:[,' ]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3}|\d*)(?:\.(\d*))?([eE].+)?$/;
const WITH_COMMA = /^([1-9]\d{0,2}(?:[.' ]\d{3})+|\d*)(?:,(\d+))?([eE].+)?$/;

export function readNumber(given: string): WrittenNumber | undefined {
  if (FULL_WIDTH_DIGIT.test(given)) return readNumber(given.normalize('NFKC'));
  if (PLAIN.test(given)) return { point: Number(given), comma: Number(given) };
  if (given.length > 60 || !/\d/.test(given)) return undefined;
  const text = given
    .replace(/[\u00a0\u202f\u2009]/g, ' ')
    .replace(/[−–]/g, '-')
    .replaceAll('’', "'");
  // Accountants put a negative amount in brackets, with the currency inside or outside them.
  const bare = text.replace(/^([^\d()]*)\((.*)\)([^\d()]*)$/, '$1$2$3').trim();
  const [, sign, before, innerSign, digits, after, lastSign] = DECORATED.exec(bare) ?? [];
  const signs = [sign, innerSign, lastSign].filter(Boolean);
  if (!digits || signs.length > 1) return undefined;
  const factor = signs[0] === '-' || bare !== text.trim() ? -1 : 1;
  const [point, comma] = [WITH_POINT, WITH_COMMA].map((pattern) => {
    const [, whole, fraction = '', exponent = ''] = pattern.exec(digits.trim()) ?? [];
    const value =
      whole === undefined ? NaN : Number(`${whole.replace(/\D/g, '')}.${fraction}${exponent}`);
    return Number.isFinite(value) ? factor * value : undefined;
  });
  return point === undefined && comma === undefined
    ? undefined
    : { point, comma, unit: before ?? after };
}

/** Digits that a number would damage: an id with leading zeros or over 15 digits, or a phone number. */
export function isIdentifier(text: string): boolean {
  return /^(0\d[\d ]*|\d{16,}|\+\d[\d ]{8,})$/.test(text);
}

/** Whether a number or a date that a model wrote can be traced to a text. */

const NUMBER_WORDS =
  /\b(zero|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|\w+teen|(twen|thir|for|fif|six|seven|eigh|nine)ty|hundred|thousand|[mb]illion|half|dozen|twice|single|couple|fortnight|(an?|next|last|past|per) (hour|day|week|month|year|decade))\b|[一二两三四五六七八九十百千万]/i;
const MONTH_STARTS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const MONTH = `(${MONTH_STARTS.join('|')})`;
const DAY_OF_MONTH = new RegExp(String.raw`\b${MONTH}[a-z]*\.? \d|\d (of )?${MONTH}`, 'i');
const SMALL_NUMBERS = 'zero one two three four five six seven eight nine ten eleven twelve'.split(
  ' ',
);
const SCALES: Record<string, number> = {
  dozen: 12,
  hundred: 100,
  thousand: 1e3,
  million: 1e6,
  billion: 1e9,
};
const SCALE_WORDS = Object.keys(SCALES).join('|');
/** A count, an optional scale and a unit. A count that is the end of a longer number, as in "twenty-one", is not matched. */
const QUANTITY = new RegExp(
  String.raw`(?<![\w.,/-]|(?:ty|${SCALE_WORDS}|(?:${SCALE_WORDS}) and) )(\d+(?:,\d{3})*(?:\.\d+)?|${SMALL_NUMBERS.join('|')}|a(?= (?:${SCALE_WORDS}))) (?:(${SCALE_WORDS}) )?(?:more )?(\p{L}+)`,
  'gu',
);
const TIME_FACTORS = [7, 12, 24, 30, 52, 60, 365, 3600];

export function hasAnyNumber(text: string): boolean {
  return /\p{N}/u.test(text) || NUMBER_WORDS.test(text);
}

/** Only the digits that matter are compared, so that 5% gives 0.05 and 2 km gives 2000. A number in words may be any number. */
export function statesNumber(value: number, text: string): boolean {
  const digitsOf = (number: string): string => number.replace(/\D/g, '').replace(/^0+|0+$/g, '');
  const wanted = digitsOf(value.toExponential().replace(/e.*/, ''));
  // A comma may group the digits of one number, or separate two numbers.
  const written = [/\d+([.,]\d+)*/g, /\d+(\.\d+)?/g, /\d+/g].flatMap(
    (form) => text.match(form) ?? [],
  );
  return (
    written.some((number) => digitsOf(number) === wanted) ||
    (value !== 0 && NUMBER_WORDS.test(text))
  );
}

export function isDateOrTime(value: string): boolean {
  return /^\d{4}-\d\d?(-\d\d?)?([T ].*)?$|^\d\d?[:/.]\d\d/.test(value);
}

/** A model does not know today's date, so two of a date's year, month and day must stand in the text. So must a time's hour. */
export function statesDateOrTime(value: string, text: string): boolean {
  const written = new Set((text.match(/\d+/g) ?? []).map(Number));
  const [first = 0, second = 0, day = 0] = (value.match(/\d+/g) ?? []).map(Number);
  if (!/^\d{4}-/.test(value)) return written.has(first) || written.has(first - 12);
  const hasMonth =
    text.includes(value.slice(0, 7)) ||
    new RegExp(`\\b${MONTH_STARTS[second - 1] ?? '$^'}`, 'i').test(text);
  return [written.has(first), hasMonth, written.has(day)].filter(Boolean).length >= 2;
}

export function hasAnyDate(text: string): boolean {
  return (
    /\b\d{4}\b|\d[/.-]\d\d?[/.-]\d|\d(st|nd|rd|th)\b|\d[月日]/.test(text) || DAY_OF_MONTH.test(text)
  );
}

/** Whether a text has a date, or words from which a tool could work one out. */
export function mentionsDay(text: string): boolean {
  return hasAnyDate(text) || /\b(\w+day|tomorrow|tonight|week|weekend|month)\b/i.test(text);
}

/** The amounts in a text that are followed by a word, such as "90 days" and "a million days". */
export function findQuantities(text: string): { amount: number; unit: string }[] {
  return [...text.toLowerCase().matchAll(QUANTITY)].map(([, count = '', scale = '', unit = '']) => {
    const amount = /\d/.test(count)
      ? Number(count.replaceAll(',', ''))
      : SMALL_NUMBERS.indexOf(count);
    return { amount: (count === 'a' ? 1 : amount) * (SCALES[scale] ?? 1), unit };
  });
}

/** Whether a value is a stated amount of time in another unit, as 120 is for "2 hours". */
export function restatesDuration(value: number, text: string): boolean {
  return findQuantities(text).some(({ amount }) =>
    TIME_FACTORS.some((factor) => value === amount * factor || value === amount / factor),
  );
}

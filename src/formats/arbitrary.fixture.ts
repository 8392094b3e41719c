// What the property tests of every folder draw their cases from.
import fc from 'fast-check';
import { expect } from 'vitest';

/** Texts put together from the given pieces. */
export const textFrom = (pieces, maxLength = 8) =>
  fc.string({ unit: fc.constantFrom(...pieces), maxLength, size: 'max' });

/** Text that means something to some other program. */
export const AWKWARD = textFrom(
  [
    ...['<b>', '</a>', '<img src=x>', '<!--', ']]>', '&amp;', '&', '<', '>'],
    ...['```', '`', '~~~', '# ', '- ', '1. ', '*', '_', '|', '---', '![a](//a.example)', '[a]: b'],
    ...['{{ a }}', '{% a %}', '${a}', '*/', '//', '=1+1', '+', '@a', ',', ';', ': ', ' #'],
    ...["'", '"', '\\', '$(a)', '$A', '!', '../', '/', 'con', '__proto__', 'no', '010', '1e3'],
    ...['\n', '\r\n', '\r', '\t', ' ', '  ', '\0', '\x1b[2J', '\x7f', '\x85', '\x9b', '\u2028'],
    ...['\uFEFF', '\uFFFF', '\u202E', '\uFE0F', '\ud83d', 'a', 'É', '🐴'],
  ],
  5,
);

/** JSON as it is parsed: with no -0, and with `__proto__` as a key like any other. */
export const JSON_VALUE = fc
  .letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      AWKWARD,
      fc.jsonValue({ maxDepth: 0 }),
      fc.array(tie('value'), { maxLength: 3 }),
      fc.dictionary(AWKWARD, tie('value'), { maxKeys: 3 }),
    ),
  }))
  .value.map((value) => JSON.parse(JSON.stringify(value)));

export const CUTS = fc.array(fc.nat(), { maxLength: 12 });

/** Cuts a text, a list or bytes at the given places. */
export function cut(whole, places) {
  const ends = [...new Set(places.map((place) => place % (whole.length + 1)))];
  ends.sort((a, b) => a - b);
  return [0, ...ends].map((start, index) => whole.slice(start, ends[index]));
}

export const nested = (levels) => JSON.parse('['.repeat(levels) + ']'.repeat(levels));

const placesIn = (value) =>
  typeof value === 'object' && value
    ? Object.keys(value).flatMap((key) => [[value, key], ...placesIn(value[key])])
    : [];

const ODD = fc.oneof(
  { weight: 4, arbitrary: fc.constantFrom(undefined, null, '', 0, -1, true, [], {}, [null], [[]]) },
  fc.constantFrom('__proto__', 'constructor', 'x'.repeat(201), 1e300, { toString: 1 }),
  JSON_VALUE,
);
const STRAY_KEY = fc.option(fc.constantFrom('__proto__', 'constructor', 'toString'), { freq: 2 });

/** A valid value in which a few fields are dropped, nulled, of another type, or joined by a stray. */
export const mutated = (valid) =>
  fc
    .array(fc.tuple(fc.noBias(fc.nat()), ODD, STRAY_KEY), { minLength: 1, maxLength: 3 })
    .map((changes) => {
      const copy = JSON.parse(JSON.stringify(valid));
      const places = placesIn(copy);
      for (const [pick, value, stray] of changes) {
        const [parent, key] = places[pick % places.length];
        const field = { value, enumerable: true, configurable: true };
        Object.defineProperty(parent, stray ?? key, field);
      }
      return JSON.parse(JSON.stringify(copy));
    });

/** The engine's own words, which a reader may have caught and passed on. */
const CRASH =
  /Cannot (read|convert|destructure|use)|is not (a function|iterable)|call stack|\[object |undefined/;

/** A refusal says something, and says it in our words. */
export function expectClear(message) {
  expect(message).toMatch(/\w/);
  expect(message).not.toMatch(CRASH);
}

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { AWKWARD, cut, CUTS, expectClear, JSON_VALUE, nested } from './arbitrary.fixture';
import { fromBase64, sizeOfBase64, toBase64 } from './base64';
import { canonicalJson, parseJson, pointerKeys, valueAt } from './json';
import { readJson } from './read-json';
import { decodeText } from './text-encoding';
import { readYaml, stringifyAs } from './yaml';

test('JSON is read back whole, and refused wherever it is cut short', () => {
  fc.assert(
    fc.property(fc.array(JSON_VALUE), fc.nat(), (value, end) => {
      const text = JSON.stringify(value);
      expect([readJson(text, 'It').value, parseJson(text)]).toEqual([value, value]);
      expect(readJson(text.slice(0, end % text.length), 'It').message).toMatch(
        /^It is (empty|not valid JSON)/,
      );
    }),
  );
});

test('canonical JSON keeps the value, and is the same in any order of keys', () => {
  const reversed = (_key, part) =>
    part && Object.getPrototypeOf(part) === Object.prototype
      ? Object.fromEntries(Object.entries(part).reverse())
      : part;
  fc.assert(
    fc.property(JSON_VALUE, (value) => {
      expect(JSON.parse(canonicalJson(value))).toEqual(value);
      expect(canonicalJson(JSON.parse(JSON.stringify(value), reversed))).toBe(canonicalJson(value));
    }),
  );
});

test('a pointer leads to its value, whatever the keys', () => {
  const key = fc.oneof(AWKWARD, fc.constantFrom('~0', '~1', '~01', '~/'));
  fc.assert(
    fc.property(fc.array(key), (keys) => {
      const pointer = keys.map((one) => `/${one.replaceAll('~', '~0').replaceAll('/', '~1')}`);
      const value = keys.reduceRight((inner, one) => ({ [one]: inner }), 'Hay');
      expect(valueAt(value, pointerKeys(pointer.join('')))).toBe('Hay');
    }),
  );
});

/** What YAML may not hold as it is, and what version 1.1 takes for the end of a line. */
const UNPRINTABLE = /[^\P{Cc}\n\t]|[\p{Cs}\u2028\u2029\uFFFE\uFFFF]/u;

function expectReadBack(value) {
  const yaml = stringifyAs('YAML', value);
  expect(yaml).not.toMatch(UNPRINTABLE);
  expect(readYaml(yaml).value).toEqual(value);
  expect(parse(yaml, { version: '1.1' })).toEqual(value);
  expect(readYaml(stringifyAs('JSON', value)).value).toEqual(value);
}

test('what is written as YAML or JSON is read back the same, also as YAML 1.1', () => {
  fc.assert(
    fc.property(
      fc.dictionary(AWKWARD, JSON_VALUE, { maxKeys: 3 }).map((one) => ({ ...one })),
      expectReadBack,
    ),
  );
});

test.each([' \n', 'no', 'a\x7f', 'a\u2028b'])('the text %j survives YAML', (a) =>
  expectReadBack({ a }),
);

test('a tab and an exponent are written so that Python can read them', () => {
  expect(stringifyAs('YAML', { a: 'b\tc', d: 'e\n\tf' })).toBe('a: "b\\tc"\nd: |-\n  e\n  \tf\n');
  expect(stringifyAs('YAML', [1e-7, 1e21])).toBe('- 1.0e-7\n- 1.0e+21\n');
});

test('damaged YAML is read, or refused in clear words on a line that it has', () => {
  fc.assert(
    fc.property(JSON_VALUE, CUTS, AWKWARD, (value, cuts, glue) => {
      const text = cut(stringifyAs('YAML', { value }), cuts.slice(0, 2)).join(glue);
      const { ok, message, line = 1 } = readYaml(text);
      if (!ok) expectClear(message);
      expect(line).toBeLessThanOrEqual(text.split(/\r\n?|\n/).length);
    }),
  );
});

test.each([
  ['JSON', (text) => readJson(text, 'It')],
  ['YAML', readYaml],
])('%s that will lie inside a file may nest 190 levels', (_name, read) => {
  expect(read(JSON.stringify(nested(190))).ok).toBe(true);
  for (const levels of [191, 3000])
    expect(read('['.repeat(levels) + ']'.repeat(levels)).message).toContain('190 levels');
});

test("base64 agrees with Node's, also across the slices that it is made in", () => {
  fc.assert(
    fc.property(fc.uint8Array(), fc.constantFrom(0, 8190), (end, start) => {
      const bytes = Buffer.concat([Buffer.alloc(start, 'hay\xff', 'latin1'), end]);
      const text = bytes.toString('base64');
      expect([toBase64(bytes), sizeOfBase64(text)]).toEqual([text, bytes.length]);
      expect(bytes.equals(fromBase64(text))).toBe(true);
    }),
  );
});

test('text is decoded alike from UTF-8 and from UTF-16 in either order', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme' }), (end) => {
      const text = `a${end}`;
      const utf16 = Buffer.from(`\uFEFF${text}`, 'utf16le');
      for (const bytes of [text, `\uFEFF${text}`, utf16, Buffer.from(utf16).swap16()])
        expect(decodeText(Buffer.from(bytes)).value).toBe(text);
    }),
  );
});

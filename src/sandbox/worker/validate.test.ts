import fc from 'fast-check';
import { expect, test } from 'vitest';
import { explainViolations, FORMAT_HINTS } from '../../formats/schema-violation';
import { validate } from './validate';

function explain(schema, value) {
  const result = validate(schema && JSON.stringify(schema), JSON.stringify(value));
  return result.ok
    ? explainViolations(structuredClone(result.value), value, 'x')
    : result.error.message;
}

test.each([
  [String.raw`^https\:\/\/`, 'https://a', 'http://a'],
  [String.raw`^\d+\-[\w-.]+$`, '12-a.b-c', '12-a,b'],
  [String.raw`^[\w\-\_\@]+\ \p{L}$`, 'a_@- é', 'a p{L}'],
  [String.raw`\A(?P<side>[a-z])-(?P=side)\Z`, 'a-a', 'Aa-aZ'],
  [String.raw`^a{,2}b(?#any note)$`, 'aab', 'a{,2}b'],
  [String.raw`^{[a-z]+}$`, '{hay}', 'hay'],
  [String.raw`^[]a]+\-$`, ']a-', 'b-'],
  [String.raw`^(?>a++)\U0001F434$`, 'aa🐴', 'aa'],
  [String.raw`(?i)^hay$`, 'HAY', 'oats'],
  ['(?x) ^ \\d+ [ ] kg  # a weight\n $', '5 kg', '5kg'],
  [String.raw`^\y$`, 'y', 'z'],
  ['^.$', '🐴', 'ab'],
])('the pattern %s accepts %s, and refuses %s', (pattern, good, bad) => {
  expect(explain(undefined, { pattern })).toEqual([]);
  expect(explain({ pattern }, good)).toEqual([]);
  expect(explain({ pattern }, bad)).toEqual([
    `x must match pattern "${pattern}", but is "${bad}".`,
  ]);
});

test('a pattern for keys is read in the same way, and a property named pattern is no pattern', () => {
  const schema = {
    properties: { pattern: { const: { pattern: '(' } } },
    patternProperties: { '^x\\-': { type: 'number' } },
    additionalProperties: false,
  };
  expect(explain(schema, { pattern: { pattern: '(' }, 'x-a': 1 })).toEqual([]);
  expect(explain(schema, { 'x-a': 'one' })).toEqual(['x-a must be a number, but is "one".']);
});

test('a pattern that no dialect can read is refused', () => {
  expect(explain({ pattern: '(' }, 'a')).toContain('The schema cannot be used');
  expect(explain(undefined, { pattern: '(' })).toEqual([
    expect.stringContaining('regular expression'),
  ]);
});

test('every amount in cents is a multiple of 0.01, and none with half a cent more', () => {
  fc.assert(
    fc.property(fc.integer({ min: -1e13, max: 1e13 }), (cents) => {
      expect(explain({ multipleOf: 0.01 }, Number(`${cents}e-2`))).toEqual([]);
      expect(explain({ multipleOf: 0.01 }, Number(`${cents}5e-3`))).toEqual([
        expect.stringContaining('must be a multiple of 0.01'),
      ]);
    }),
    { examples: [[123456789]] },
  );
  expect(explain({ multipleOf: 0.1 }, 0.1 + 0.2)).toEqual([]);
  expect(explain({ multipleOf: 0.01 }, 1e-11)).toHaveLength(1);
});

test.each([
  [{ items: [{ type: 'string' }], additionalItems: false }, ['a'], ['a', 'b']],
  [{ dependencies: { a: ['b'] } }, { a: 1, b: 1 }, { a: 1 }],
  [{ definitions: { n: { $id: '#n', type: 'number' } }, items: { $ref: '#n' } }, [1], [{}]],
  [{ minimum: 0, exclusiveMinimum: true }, 1, 0],
])('the older schema %j is valid, and is enforced', (schema, good, bad) => {
  expect(explain(undefined, schema)).toEqual([]);
  expect(explain(schema, good)).toEqual([]);
  expect(explain(schema, bad)).toEqual([expect.any(String)]);
});

test.each(Object.entries(FORMAT_HINTS))(
  'the hint for %s has a valid example',
  (format, [, example]) => {
    expect(explain({ format }, example)).toEqual([]);
    expect(explain({ format }, '{( \\ <')).toEqual([
      expect.stringContaining(`such as "${example}"`),
    ]);
  },
);

test('a time without a zone is told that it needs one', () => {
  expect(explain({ format: 'date-time' }, '2026-03-01T09:30:00')[0]).toContain('with a time zone');
});

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { JSON_VALUE } from '../formats/arbitrary.fixture';
import { ConditionMatcher } from './condition';
import { findAtPath, updateAtPath } from './path';
import { PatternCache } from './patterns';

const matchCondition = (context, condition) =>
  new ConditionMatcher(context, new PatternCache()).match(condition);

describe('a condition', () => {
  const context = {
    n: 11,
    text: '11',
    none: null,
    blank: '',
    list: [{ t: 'One' }, { t: 'Two Secrets' }],
  };

  const [yes, no] = [11, 1].map((equals) => ({ field: 'n', equals }));

  test.each([
    [{ field: 'n', equals: 11 }, 'n equals 11'],
    [{ field: 'text', equals: 11 }, undefined],
    [{ field: 'list.1.t', contains: ['x', 'SECRET'] }, 'list.1.t contains "SECRET"'],
    [{ field: 'list.-1.t', contains: ['two'] }, 'list.1.t contains "two"'],
    [{ field: 'list.-3.t', contains: ['two'] }, undefined],
    [{ field: 'list.*.t', equals: 'One' }, 'list.0.t equals "One"'],
    [{ field: 'list', contains: ['secret'] }, 'list contains "secret"'],
    [{ field: 'list', contains: ['object'] }, undefined],
    [{ field: 'missing', contains: ['fine'] }, undefined],
    [{ field: 'none', contains: ['null'] }, undefined],
    [{ field: 'n', not_in: ['11'] }, 'n is not in ["11"]'],
    [{ field: 'n', not_in: [11] }, undefined],
    [{ field: 'missing', not_in: ['a'] }, 'missing is absent, and so not in the list'],
    [{ field: 'text', greater_than: 10 }, 'text is greater than 10'],
    [{ field: 'n', greater_than: 11 }, undefined],
    [{ field: 'none', greater_than: -1 }, undefined],
    [{ field: 'blank', greater_than: -1 }, undefined],
    [{ field: 'list.length', greater_than: 1 }, 'list.length is greater than 1'],
    [{ field: 'text.length', equals: 2 }, 'text.length equals 2'],
    [{ field: 'constructor.name', equals: 'Object' }, undefined],
    [{ field: 'list', matches: 'T.o S' }, 'list matches T.o S'],
    [{ field: 'list', matches: 'two' }, undefined],
    [{ field: 'missing', matches: '.*' }, undefined],
    [{ all: [yes, yes] }, 'n equals 11, and n equals 11'],
    [{ all: [yes, no] }, undefined],
    [{ any: [no, yes] }, 'n equals 11'],
    [{ any: [no, no] }, undefined],
    [{ not: { any: [no, no] } }, 'not (n equals 1 or n equals 1)'],
    [{ not: yes }, undefined],
  ])('%j gives %s', (condition, match) => {
    expect(matchCondition(context, condition)).toBe(match);
  });
});

test('in a long text, contains finds exactly what a plain search finds', () => {
  const letters = (minLength, maxLength) =>
    fc.string({ unit: fc.constantFrom(...'abCé İ😀'), minLength, maxLength, size: 'max' });
  fc.assert(
    fc.property(letters(2000, 3000), letters(1, 7), (text, word) => {
      const holds = text.toLowerCase().includes(word.toLowerCase());
      expect(!!matchCondition({ text }, { field: 'text', contains: [word] })).toBe(holds);
    }),
  );
});

test('a pattern that would backtrack for ever comes to an end', () => {
  expect(
    matchCondition({ text: `${'a'.repeat(5000)}!` }, { field: 'text', matches: '^(a+)+$' }),
  ).toBeUndefined();
});

test('a path finds what was written at it, and the value that it was written to is unchanged', () => {
  const step = fc.constantFrom('a', '0', '1', '-1', '*', '__proto__', 'toString');
  const inner = fc.oneof(JSON_VALUE, fc.array(fc.record({ a: JSON_VALUE }), { maxLength: 2 }));
  fc.assert(
    fc.property(inner, fc.array(step, { maxLength: 3 }), (a, steps) => {
      const [context, before, field] = [{ a }, JSON.stringify({ a }), ['a', ...steps].join('.')];
      const changed = updateAtPath(context, field.split('.'), (old) =>
        old === undefined ? old : [old],
      );
      expect(findAtPath(changed, field)).toEqual(
        findAtPath(context, field).map(({ path, value }) => ({
          path,
          value: value === undefined ? value : [value],
        })),
      );
      expect(JSON.stringify(context)).toBe(before);
    }),
  );
});

test('all, any and not agree with the same logic in JavaScript', () => {
  const joined = (key, method) => (parts) => [
    { [key]: parts.map(([condition]) => condition) },
    parts[method](([, holds]) => holds),
  ];
  const { judged } = fc.letrec((tie) => ({
    parts: fc.array(tie('judged'), { minLength: 1, maxLength: 3 }),
    judged: fc.oneof(
      { maxDepth: 4 },
      fc.nat(9).map((n) => [{ field: 'n', greater_than: n }, 5 > n]),
      tie('judged').map(([not, holds]) => [{ not }, !holds]),
      tie('parts').map(joined('all', 'every')),
      tie('parts').map(joined('any', 'some')),
    ),
  }));
  fc.assert(
    fc.property(judged, ([condition, holds]) => !!matchCondition({ n: 5 }, condition) === holds),
  );
});

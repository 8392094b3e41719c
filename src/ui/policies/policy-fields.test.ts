import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toPolicy, toPolicyFields } from './policy-fields';

test('a policy passes through the form unchanged', () => {
  const text = fc.oneof(
    fc.string({ minLength: 1 }),
    fc.constantFrom('1', 'true', '"a"', ' a ', 'a\nb'),
  );
  const value = fc.oneof(text, fc.integer(), fc.constantFrom(true, null, ''));
  const test = fc.oneof(
    fc.record({ equals: value }),
    fc.record({ contains: fc.array(text, { minLength: 1 }) }),
    fc.record({ not_in: fc.array(value) }),
    fc.record({ greater_than: fc.integer() }),
  );
  const { condition } = fc.letrec((tie) => ({
    condition: fc.oneof(
      { maxDepth: 2 },
      test.map((test) => ({ field: 'f', ...test })),
      fc.constantFrom({ always: true }, { field: 'f', matches: ' "1" ' }),
      fc.record({ not: tie('condition') }),
      fc.record({ any: fc.array(tie('condition'), { minLength: 1, maxLength: 3 }) }),
    ),
  }));
  const effect = fc.constantFrom(
    { action: 'deny', reason: 'No' },
    {
      action: 'redact',
      redactions: [
        { field: 'a', strategy: 'remove' },
        { field: 'b', strategy: 'mask', replacement: '' },
      ],
    },
    { action: 'transform', transformation: { a: '{{b}}' }, on_error: 'allow' },
  );
  fc.assert(
    fc.property(condition, effect, (condition, effect) => {
      const policy = {
        id: 'p',
        ...effect,
        applies_to: ['input'],
        condition,
        other: 1,
      };
      expect(toPolicy(toPolicyFields(policy), policy)).toEqual({ ok: true, value: policy });
    }),
  );
});

test.each([
  { type: 'script', source: 'a', timeout_ms: 5 },
  { type: 'http', url: 'https://a.example', headers: { a: 'b' }, secret: 's' },
  { type: 'rego', entrypoint: 'a', bundle: 'AAAA' },
])('a policy of type $type passes through the form unchanged', (rest) => {
  const policy = { id: 'p', applies_to: ['input'], ...rest };
  expect(toPolicy(toPolicyFields(policy), policy)).toEqual({ ok: true, value: policy });
});

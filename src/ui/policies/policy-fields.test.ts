import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fieldsOf, policyOf } from './policy-fields';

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
  fc.assert(
    fc.property(test, (test) => {
      const policy = {
        id: 'p',
        action: 'deny',
        applies_to: ['input'],
        condition: { field: 'f', ...test },
        other: 1,
      };
      expect(policyOf(fieldsOf(policy), policy)).toEqual({ ok: true, value: policy });
    }),
    { seed: 1, numRuns: 500 },
  );
});

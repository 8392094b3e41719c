import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectClear, textFrom } from '../formats/arbitrary.fixture';
import { createTestToolbox } from './run/toolbox.fixture';
import { STARTER_TOOLS } from './starters';
import calculate from './starters/calculate';

const toolbox = createTestToolbox(STARTER_TOOLS);
async function use(name, args) {
  const outcome = await toolbox.run({ name, arguments: args });
  return outcome.ok ? JSON.parse(outcome.content) : outcome.failure.message;
}

test.each([
  ['(2 + 3) * sqrt(16)', 20],
  ['0.1 + 0.2', 0.3],
  ['-2^2 + 2**3^2', 508],
  ['10 - 4 - 3 × 2 ÷ 4', 4.5],
  ['round(1.005, 2) + max(1, 2, 3) + 7 mod 4', 7.01],
  ['9007199254740990 + 1', 9007199254740991],
  ['1 / 0', '"1 / 0" has no finite value.'],
  ['2 +', 'Unexpected end in "2 +".'],
  ['15% * 80', 'Unexpected % in "15% * 80".'],
  ['log(8, 2)', 'Too many values for log.'],
  ['max(1,200)', expect.stringContaining('without commas')],
  ['constructor(1)', 'Unexpected constructor in "constructor(1)".'],
])('calculate: %s', async (expression, result) => {
  expect(await use('calculate', { expression })).toEqual(result);
});

test.each([
  [
    { date: '2024-01-31', add_months: 1 },
    { date: '2024-02-29', weekday: 'Thursday' },
  ],
  [
    { date: '2026-03-01', add_days: -1 },
    { date: '2026-02-28', weekday: 'Saturday' },
  ],
  [{ date: '2026-01-01', until: '2026-12-25' }, expect.objectContaining({ days_until: 358 })],
  [{ until: 'today' }, expect.objectContaining({ days_until: 0 })],
  [{ date: '', until: 'today' }, expect.objectContaining({ days_until: 0 })],
  [{ date: '2026-02-30' }, expect.stringContaining('is not a date')],
])('date_math: %j', async (args, result) => {
  expect(await use('date_math', args)).toEqual(result);
});

test.each([
  [98.6, 'F', 'C', { value: 37, unit: 'C' }],
  [0, 'K', 'F', { value: -459.67, unit: 'F' }],
  [26.2, 'mi', 'km', { value: 42.1648128, unit: 'km' }],
  [1, 'kg', 'm', 'kg converts only to kg, mg, g, t, oz, lb.'],
])('convert_units: %d %s to %s', async (value, from, to, result) => {
  expect(await use('convert_units', { value, from, to })).toEqual(result);
});

test('convert_units knows every unit that it offers', async () => {
  for (const unit of STARTER_TOOLS[2].parameters.properties.from.enum) {
    expect(await use('convert_units', { value: 3, from: unit, to: unit })).toEqual({
      value: 3,
      unit,
    });
  }
});

test('calculate agrees with JavaScript', () => {
  const { sum } = fc.letrec((tie) => ({
    sum: fc.oneof(
      { maxDepth: 4 },
      fc.nat(999).map((tenths) => String(tenths / 10)),
      fc
        .tuple(tie('sum'), fc.constantFrom('+', '-', '*', '/', 'mod'), tie('sum'))
        .map((parts) => parts.join(' ')),
      tie('sum').map((inner) => `-(${inner})`),
      tie('sum').map((inner) => `max(${inner}, 1) ** 2`),
    ),
  }));
  fc.assert(
    fc.property(sum, (expression) => {
      const value = new Function('max', `return ${expression.replaceAll('mod', '%')}`)(Math.max);
      if (!Number.isFinite(value))
        expect(() => calculate({ expression })).toThrow('no finite value');
      else
        expect(Math.abs(calculate({ expression }) - value)).toBeLessThanOrEqual(
          Math.abs(value) * 1e-14,
        );
    }),
  );
});

test('calculate gives a finite number for any text, or says what is wrong', () => {
  const text = textFrom(['1', '.5', 'e', 'pi', 'round(', 'min(', 'valueof', ...'()+-*/^,. ']);
  fc.assert(
    fc.property(text, (expression) => {
      try {
        return Number.isFinite(calculate({ expression }));
      } catch ({ message }) {
        return expectClear(message);
      }
    }),
  );
});

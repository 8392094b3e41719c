import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isShortened, shortenResult } from './shorten';

test('shortened JSON is valid, near its limit and marked, whatever its shape', () => {
  const large = fc.array(fc.jsonValue({ maxDepth: 3 }), {
    minLength: 30,
    maxLength: 200,
    size: 'max',
  });
  const shapes = fc.oneof(
    large,
    large.map((items) => ({ items, note: 'x"\n'.repeat(500) })),
    large.map((items) => ({ ...items })),
  );
  fc.assert(
    fc.property(shapes, fc.integer({ min: 300, max: 2000 }), (value, limit) => {
      const whole = JSON.stringify(value);
      fc.pre(whole.length > limit);
      const shortened = shortenResult(whole, { limit, query: '' });
      const json = shortened.slice(0, shortened.lastIndexOf('\n'));
      expect(typeof JSON.parse(json)).toBe('object');
      expect([json.length <= limit * 1.1, isShortened(shortened)]).toEqual([true, true]);
    }),
  );
});

test('text keeps its start and the later lines that match, in any script', () => {
  const lines = Array.from({ length: 500 }, (_, n) =>
    n === 480 ? '馬小屋の鍵は青い' : `Line ${n}`,
  );
  const shortened = shortenResult(lines.join('\n'), { limit: 200, query: '馬小屋の鍵は何色?' });
  expect(shortened).toMatch(/^Line 0\n.*馬小屋の鍵は青い\n\[Cut/s);
});

test('a result that is shortened twice has one mark, with the length of the original', () => {
  const once = shortenResult('a'.repeat(5000), { limit: 1000, query: '' });
  expect(shortenResult(once, { limit: 10, query: '' })).toBe(
    'aaaaaaaaaa\n[Cut: these are the first 10 of 5000 characters.]',
  );
});

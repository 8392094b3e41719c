import fc from 'fast-check';
import { expect, test } from 'vitest';
import { indentJson } from './indent-json';

test('whole JSON is laid out as usual, and unfinished JSON loses nothing', () => {
  const squeeze = (text) => text.replace(/\s/g, '');
  fc.assert(
    fc.property(fc.array(fc.jsonValue({ maxDepth: 4 })), fc.nat(), (value, cut) => {
      const text = JSON.stringify(value);
      const start = text.slice(0, cut % text.length);
      expect(indentJson(text)).toBe(JSON.stringify(value, null, 2));
      expect(squeeze(indentJson(start))).toBe(squeeze(start));
    }),
  );
});

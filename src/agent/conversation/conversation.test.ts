import { expect, test } from 'vitest';
import { checkMessageSize, makeTitle } from './conversation';

test('a message may be 4 MB, counted in bytes', () => {
  expect(checkMessageSize('é'.repeat(2_000_000)).ok).toBe(true);
  expect(checkMessageSize('é'.repeat(2_000_001)).message).toMatch(/4 MB at most.*4\.1 MB/);
});

test.each([
  ['  When is\nhigh tide? ', 'When is high tide?'],
  ['🐴'.repeat(61), `${'🐴'.repeat(60)}…`],
  [' ', 'Untitled'],
])('the title of %j', (text, title) => {
  expect(makeTitle(text)).toBe(title);
});

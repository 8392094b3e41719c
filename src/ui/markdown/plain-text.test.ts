import { expect, test } from 'vitest';
import { toPlainText } from './plain-text';

test('marks are dropped, and text that only looks like one is kept', () => {
  const markdown = '# Sum\nIt is **4_2**, or `2 * 21`.\n\n- [one](https://a.example)\n- <b>two';
  expect(toPlainText(markdown)).toBe('Sum It is 4_2, or 2 * 21. one <b>two');
});

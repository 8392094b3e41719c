import { expect, test } from 'vitest';
import { toCsv } from './audit';

test.each([
  ['=1+1', `"'=1+1"`],
  [' @a', `"' @a"`],
  ['-1', `"'-1"`],
  ['\tx', `"'\tx"`],
  ['a "b",\n=c', '"a ""b"",\n=c"'],
])('the reason %j is the cell %s', (reason, cell) => {
  expect(toCsv([{ reason }]).split('\r\n')[1]).toBe(`${'"",'.repeat(7)}${cell}${',""'.repeat(4)}`);
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AWKWARD } from '../formats/arbitrary.fixture';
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

/** Parses CSV by the grammar of RFC 4180. */
function parseCsv(csv) {
  const rows = [[]];
  for (const [, quoted, bare, end] of csv.matchAll(/(?:"((?:[^"]|"")*)"|([^",\r\n]*))(,|\r\n)/gy)) {
    rows.at(-1).push(quoted?.replaceAll('""', '"') ?? bare);
    if (end !== ',') rows.push([]);
  }
  return rows.slice(0, -1);
}

test('every text stays in its cell, and no cell starts a formula', () => {
  const columns = ['session_id', 'message_id', 'policy_id', 'tool_name', 'reason', 'match'];
  const record = fc.record(Object.fromEntries(columns.map((column) => [column, AWKWARD])));
  fc.assert(
    fc.property(fc.array(record, { maxLength: 2 }), (records) => {
      const [heading, ...rows] = parseCsv(toCsv(records).slice(1));
      expect(rows.map(({ length }) => length)).toEqual(records.map(() => heading.length));
      for (const [index, row] of rows.entries())
        for (const column of columns) {
          const [cell, text] = [row[heading.indexOf(column)], records[index][column]];
          expect([text, `'${text}`]).toContain(cell);
          expect(cell).not.toMatch(/^\s*[=+\-@]/);
        }
    }),
  );
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AWKWARD } from '../../formats/arbitrary.fixture';
import { readGrid } from './grid';
import { readTable } from './table';

const read = (text, rest) => readTable({ name: 'feed.csv', text, ...rest });
const lastColumn = ({ rows }) => rows.map((row) => row.at(-1));

test.each([
  ['decimal commas', 'item;kg\noats;1200,5\nhay;30', [1200.5, 30]],
  ['points between thousands', 'item;kg\noats;1.200\nhay;30,5', [1200, 30.5]],
  ['commas between thousands', 'item,kg\noats,"1,200.50"\nhay,30', [1200.5, 30]],
  ['spaces between thousands', 'item;kg\noats;1\u202f200,5\nhay;30', [1200.5, 30]],
  ['apostrophes between thousands', "item;kg\noats;1'200.50\nhay;30", [1200.5, 30]],
  ['Indian grouping', 'item,kg\noats,"1,20,000"\nhay,30', [120000, 30]],
  ['currency signs', 'item,cost\noats,$12.50\nhay,-$3.00', [12.5, -3]],
  ['negatives in brackets', 'item,cost\noats,(12.50)\nhay,3', [-12.5, 3]],
  ['per cent signs', 'item,share\noats,12%\nhay,7.5%', [12, 7.5]],
  ['full-width digits', 'item,kg\noats,１２．５\nhay,3', [12.5, 3]],
  ['a code fence', '```csv\nitem,kg\noats,4\nhay,5\n```\n', [4, 5]],
  ['a sep= line', 'sep=|\nitem|kg\noats|4\nhay|5', [4, 5]],
  ['tabs and CRLF', 'item\tkg\r\noats\t4\r\nhay\t5\r\n', [4, 5]],
  ['a line break in a cell', 'item,kg\n"oats\nrolled",4\nhay,5', [4, 5]],
  ['one column of decimal commas', 'kg\n1,5\n2,25', [1.5, 2.25]],
  ['leading zeros', 'item,code\noats,007\nhay,120', ['007', '120']],
  [
    'ids too long for a number',
    'item,code\noats,12345678901234567891\nhay,1',
    ['12345678901234567891', '1'],
  ],
  [
    'dates with the day first',
    'item;on\noats;31.01.2026\nhay;02.03.2026',
    ['2026-01-31', '2026-03-02'],
  ],
  [
    'dates with the month first',
    'item,on\noats,1/31/2026\nhay,2/3/2026',
    ['2026-01-31', '2026-02-03'],
  ],
])('a table with %s is read', (_what, text, values) => {
  expect(lastColumn(read(text))).toEqual(values);
});

test.each([
  ['a title', 'Feed in May\n\nitem,kg\noats,4\nhay,5', /Row 1 \(Feed in May\) is set aside/],
  ['a total', 'item,kg\noats,4\nhay,5\nTotal,9', /Row 4 \(Total, 9\) is set aside/],
  ['a total in German', 'item;kg\noats;4\nhay;5\nSumme;9', /Row 4 .* set aside/],
  ['the header again', 'item,kg\noats,4\nitem,kg\nhay,5', /Row 3 .* the header again/],
  ['a note under it', 'item,kg\noats,4\nhay,5\n\nWeighed dry', /under the table/],
  ['no header', 'oats,4\nhay,5', /no header/],
])('a table with %s says what it did', (_what, text, note) => {
  const table = read(text);
  expect(lastColumn(table)).toEqual([4, 5]);
  expect(table.notes.join('\n')).toMatch(note);
});

test.each([
  ['above', 'Field,Hay,,Oats,\n,2025,2026,2025,2026'],
  ['below', ',Hay,,Oats,\nField,2025,2026,2025,2026'],
  ['in both rows', 'Harvest\n\nField,Hay,,Oats,\nField,2025,2026,2025,2026'],
])('a header of two rows is joined, with the first name %s', (_where, header) => {
  const { columns, rows, notes } = read(`${header}\nNorth,1,2,3,4\nSouth,5,6,7,8`);
  const names = columns.map(({ name }) => name);
  expect(names).toEqual(['Field', 'Hay 2025', 'Hay 2026', 'Oats 2025', 'Oats 2026']);
  expect(rows).toEqual([
    ['North', 1, 2, 3, 4],
    ['South', 5, 6, 7, 8],
  ]);
  expect(notes.at(-1)).toContain('names groups of columns');
});

test('a first row of words stays data, under a header that lacks a name', () => {
  expect(read('item,kg,\noats,unknown,damp\nhay,5,dry').rows).toHaveLength(2);
});

test.each([
  ['1.200', 'item;kg\noats;1.200\nhay;30'],
  ['a date', 'item,kg\noats,1/2/2026\nhay,3/4/2026'],
])('a column in which %s has two meanings is noted', (_what, text) => {
  expect(read(text).notes.join()).toContain('The column "kg"');
});

test('a cell that is not a number is kept and named', () => {
  const { rows, notes } = read('item,kg\noats,4\nhay,5\nbran,6\nsalt,7\nbeet,8\nchaff,some');
  expect(rows.at(-1)).toEqual(['chaff', null, 'some']);
  expect(notes.join()).toContain('Row 7');
});

test("the user's corrections overrule every guess", () => {
  const corrections = { formats: [{ column: 'kg', format: 'number-point' }], keepsAllRows: true };
  const table = read('item;kg\noats;1.200\nTotal;1.200', { corrections });
  expect([lastColumn(table), table.notes]).toEqual([[1.2, 1.2], []]);
});

test('JSON Lines may have other keys on each line', () => {
  const { rows } = read('{"item":"oats"}\n{"item":"hay","kg":1.125}', { name: 'feed.jsonl' });
  expect(rows).toEqual([
    ['oats', null],
    ['hay', 1.125],
  ]);
});

test('cells are read back as they were written, with any separator and line end', () => {
  const rows = fc.array(fc.tuple(AWKWARD, AWKWARD), { minLength: 1, maxLength: 4 });
  const quote = (cell) => `"${cell.replaceAll('"', '""')}"`;
  fc.assert(
    fc.property(
      rows,
      fc.constantFrom(',', ';', '\t'),
      fc.constantFrom('\n', '\r\n', '\r'),
      (body, separator, end) => {
        const cells = [
          ['a', 'b'],
          ...body.map((row) => row.map((cell) => `x${cell.replace(/\r/g, '')}x`)),
        ];
        const text = cells.map((row) => row.map(quote).join(separator)).join(end);
        expect(readGrid('a.csv', text).rows).toEqual(cells);
      },
    ),
    { seed: 1 },
  );
});

test.each([
  ['item,day,kg\noats,46037,45000\nhay,46073,30000', /^The column "day" .* may hold dates[^|]*$/],
  ['item,kg\n,-\noats,4\nhay,5', /^Row 2 .* may hold units/],
  ['item,day,kg\noats,1,45000\nhay,2,30000', /^$/],
])('%j has the note %s', (text, note) => {
  expect(read(text).notes.join('|')).toMatch(note);
});

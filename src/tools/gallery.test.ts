import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AWKWARD } from '../formats/arbitrary.fixture';
import { rowsOf } from './gallery/csv-rows';
import summariseCsv from './gallery/summarise-csv';

const summary = (text) => summariseCsv({ name: 'a.csv' }, { files: { read: async () => text } });

test.each([',', ';', '\t'])('a CSV is summarised with %j between its cells', async (separator) => {
  const text = 'name|kg\r\n"Bo ""B"",\nJr"|0.1\r\nAl|0.2\r\n\r\nAl|'.replaceAll('|', separator);
  expect(await summary(text)).toEqual({
    rows: 3,
    columns: [
      { name: 'name', empty: 0, distinct: 2, commonest: { Al: 2, 'Bo "B",\nJr': 1 } },
      { name: 'kg', empty: 1, min: 0.1, max: 0.2, sum: 0.3, mean: 0.15 },
    ],
  });
});

test('an empty CSV has no rows and no columns', async () => {
  expect(await summary('')).toEqual({ rows: 0, columns: [] });
});

test('cells are read back as they were written, with any separator and line end', () => {
  const rows = fc.array(
    fc.tuple(
      AWKWARD.map((cell) => `${cell}.`),
      AWKWARD,
    ),
    { minLength: 1, maxLength: 4 },
  );
  const separator = fc.constantFrom(',', ';', '\t');
  const end = fc.constantFrom('\n', '\r\n', '\r');
  const written = (cell) => (/^[\w./]*$/.test(cell) ? cell : `"${cell.replaceAll('"', '""')}"`);
  fc.assert(
    fc.property(rows, separator, end, fc.boolean(), (rows, separator, end, isPadded) => {
      const text = rows.map((row) => row.map(written).join(separator)).join(end);
      expect([...rowsOf(isPadded ? end + text + end : text)]).toEqual(rows);
    }),
  );
});

test('a blank line above the heading does not hide the separator', () => {
  expect([...rowsOf('\r\na;b')]).toEqual([['a', 'b']]);
});

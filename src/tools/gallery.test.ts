import { expect, test } from 'vitest';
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

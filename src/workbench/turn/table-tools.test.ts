import { expect, test } from 'vitest';
import { GALLERY } from '../../tools/gallery';
import { createTestRuntime } from './runtime.fixture';

async function summarise(text) {
  const runtime = createTestRuntime([GALLERY.find(({ name }) => name === 'summarise_csv')]);
  await runtime.files.change(new Map([['a.csv', new Blob([text])]]));
  return runtime.call('summarise_csv', { name: 'a.csv' });
}

test.each([',', ';', '\t'])('a CSV is summarised with %j between its cells', async (separator) => {
  const text = 'name|kg\r\n"Bo ""B"",\nJr"|0.1\r\nAl|0.2\r\n\r\nAl|'.replaceAll('|', separator);
  expect(JSON.parse((await summarise(text)).content)).toEqual({
    rows: 3,
    columns: [
      { name: 'name', empty: 0, distinct: 2, commonest: { Al: 2, 'Bo "B",\nJr': 1 } },
      { name: 'kg', empty: 1, min: 0.1, max: 0.2, sum: 0.3, mean: 0.15 },
    ],
  });
});

test("a summary leaves out a table's total, and says so", async () => {
  const { columns, notes } = JSON.parse(
    (await summarise('item;kg\noats;1.500\nhay;31\nTotal;1.531')).content,
  );
  expect([columns[1].sum, notes.join()]).toEqual([1531, expect.stringContaining('set aside')]);
});

test('an empty CSV is an error that says so', async () => {
  expect((await summarise('')).failure.message).toContain('empty');
});

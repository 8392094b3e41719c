import { existsSync, readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { engine, readSqliteBinary } from '../engine/engine.fixture';
import { loadSqlite, TableDatabase } from './database';

let database;
beforeAll(async () => {
  const text = 'item,kg\nOats,0.1\nHay,0.2\nTotal,0.3';
  database = new TableDatabase(await loadSqlite(await readSqliteBinary()), [
    { name: 'feed-may.csv', text },
  ]);
});
const COUNTING = 'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)';

test.each(['"feed-may"', 'feed_may'])(
  "a query of %s gives its rows and the table's notes",
  (name) => {
    expect(database.query(`SELECT sum(kg) AS kg FROM ${name}`).value).toEqual({
      rows: [{ kg: 0.3 }],
      isCut: false,
      notes: [expect.stringContaining('(Total, 0.3) is set aside')],
    });
  },
);

test.each([
  'DELETE FROM "feed-may"',
  'DROP TABLE "feed-may"',
  'CREATE TEMP TABLE other (a)',
  "ATTACH ':memory:' AS other",
  'PRAGMA query_only = OFF',
  'SELECT 1; DELETE FROM "feed-may"',
])('%s is refused, and changes nothing', (sql) => {
  expect(database.query(sql).ok).toBe(false);
  expect(database.query('SELECT item FROM feed_may').value.rows).toHaveLength(2);
});

test('a query ends at its limits of time, memory and rows', () => {
  expect(database.query(`${COUNTING} SELECT count(*) FROM n`, 0).failure.kind).toBe('timeout');
  expect(
    database.query(`${COUNTING} SELECT zeroblob(1e6) || i AS a FROM n ORDER BY a`).failure.kind,
  ).toBe('memory');
  expect(database.query(`${COUNTING} SELECT i FROM n`).value).toMatchObject({
    isCut: true,
    rows: { length: 1000 },
  });
});

test.each(['weight', '"weight"'])(
  'the unknown column %s is an error that lists the real ones',
  (column) => {
    const { failure } = database.query(`SELECT sum(${column}) FROM feed_may`);
    expect(failure.hints).toEqual(['feed_may has the columns "item", "kg".']);
  },
);

test.each(['Unit Price', 'unit_price', 'UnitPrice'])(
  'the column %s is found without its quotes',
  async (column) => {
    const files = [{ name: 'feed.csv', text: 'item,Unit Price\nUnit Price,4\nHay,5' }];
    const { value } = await engine.query(
      files,
      `SELECT ${column} AS price FROM feed WHERE item = 'Unit Price'`,
    );
    expect(value.rows).toEqual([{ price: 4 }]);
  },
);

const SAMPLES = '../shared/cases/files';

test.skipIf(!existsSync(SAMPLES)).each([
  ['csv-thousands-point.csv', 1531],
  ['csv-total-row.csv', 1531],
  ['csv-decimal-comma.csv', 1531.5],
  ['csv-title-row.csv', 1531],
  ['csv-cp1252.csv', 1531],
])('%s adds up to %d', async (name, sum) => {
  const read = await engine.extract(name, new Uint8Array(readFileSync(`${SAMPLES}/${name}`)));
  const files = read.value.map(({ attachment }) => attachment);
  const [{ plainName, columns }] = (await engine.listTables(files)).tables;
  const { value } = await engine.query(
    files,
    `SELECT sum("${columns.at(-1).name}") AS sum FROM ${plainName}`,
  );
  expect(value.rows).toEqual([{ sum }]);
});

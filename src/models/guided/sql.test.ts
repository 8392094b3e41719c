import { expect, test } from 'vitest';
import { needs, playGuided, spec } from './guided.fixture';

const QUERY = spec(
  'query_sql',
  `Gives the cost of lessons.
CREATE TABLE lessons ( -- 9 rows
  "yard" TEXT, -- one of 'Oakley', 'Mill Lane'
  "fee" REAL,
);`,
  {
    sql: 'A SELECT',
  },
);
const GOOD = "SELECT SUM(fee) FROM lessons WHERE yard = 'Mill Lane'";

const ask = (queries, rows = [{ 'SUM(fee)': 1234567.5 }]) =>
  playGuided(
    'What did the lessons at Mill Lane cost?',
    [needs({ query_sql: 'cost of lessons' }), ...queries.map((sql) => ({ sql }))],
    { query_sql: { rows } },
    { tools: [QUERY] },
  );

test.each([
  [`${GOOD} AND rider = 'Ann'`, 'no condition on rider'],
  ['SELECT SUM(fee) FROM lessons', "condition for 'Mill Lane'"],
  ["SELECT fee FROM lessons WHERE yard = 'Mill Lane' GROUP BY yard", 'GROUP BY needs'],
])('%s is not run, and the model is told why', async (doubtful, remark) => {
  const { calls, requests } = await ask([doubtful, GOOD]);
  expect(calls).toEqual([['query_sql', { sql: GOOD }]]);
  expect(requests[1].messages.at(-1).content).toContain('own table: lessons("yard", "fee")');
  expect(requests[2].messages.at(-1).content).toContain(remark);
});

test("a query's only row is spelt out, with amounts in groups and a year as it is", async () => {
  const { instruction } = await ask([GOOD], [{ year: 2024, 'SUM(fee)': 1234567.5 }]);
  expect(instruction).toContain('result is: 2024; 1,234,567.5');
});

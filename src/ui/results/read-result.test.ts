import { expect, test } from 'vitest';
import { readTabularResult, sortRows } from './read-result';
import { createScale } from './scale';

const ROWS = [
  { item: 'oats', kg: 10 },
  { item: 'hay', kg: null },
  { item: 'bran', kg: 9 },
];
const chartOf = (chart) => readTabularResult(JSON.stringify({ feed: ROWS, chart })).chart;

test('a chart counts the rows that it cannot draw', () => {
  expect(chartOf({ type: 'bar', x: 'item', y: 'kg' })).toMatchObject({
    points: [
      { x: 'oats', y: 10 },
      { x: 'bran', y: 9 },
    ],
    skipped: 1,
  });
});

test.each([
  [{ type: 'pie', x: 'item', y: 'kg' }, 'one of: bar, line, scatter'],
  [{ type: 'line', x: 'item', y: 'weight' }, 'name a column'],
  [{ type: 'scatter', x: 'item', y: 'kg' }, 'no numbers'],
])('the chart %j says why it is not drawn', (chart, reason) => {
  expect(chartOf(chart)).toContain(reason);
});

test('numbers sort by value, and empty cells come last', () => {
  const items = (direction) => sortRows(ROWS, 'kg', direction).map(({ item }) => item);
  expect([items(1), items(-1)]).toEqual([
    ['bran', 'oats', 'hay'],
    ['oats', 'bran', 'hay'],
  ]);
});

test.each([
  [
    [0, 17],
    [0, 5, 10, 15, 20],
  ],
  [
    [-0.15, 0.2],
    [-0.2, -0.1, 0, 0.1, 0.2],
  ],
  [
    [0, 0],
    [0, 0.5],
  ],
])('a scale for %j has round ticks', (values, ticks) => {
  expect(createScale(values).ticks).toEqual(ticks);
});

import { expect, test } from 'vitest';
import { assessObjectives } from './objectives';
import { groupByInterval, mean, percentile, SAMPLES, sum } from './statistics';

const upTo = (length) => Array.from({ length }, (_, index) => index + 1);

// As NumPy's `percentile` and a spreadsheet's PERCENTILE.INC give them.
test.each([
  [[15, 20, 35, 40, 50], 40, 29],
  [[50, 15, 40, 20, 35], 50, 35],
  [[15, 20, 35, 40, 50], 95, 48],
  [[1, 2, 3, 4], 75, 3.25],
  [upTo(100), 50, 50.5],
  [upTo(100), 95, 95.05],
  [[9, 10, 100], 100, 100],
  [[7], 95, 7],
  [[undefined, 1, NaN, 3, Infinity], 50, 2],
])('percentile %# is known', (samples, percent, value) => {
  expect(percentile(samples, percent)).toBeCloseTo(value, 10);
});

test('what has no samples has no figure', () => {
  const none = [undefined, NaN];
  expect([percentile(none, 50), sum(none), mean(none)]).toEqual([undefined, undefined, undefined]);
});

test('a turn falls into one interval, also at either end', () => {
  const intervals = groupByInterval(
    [-1, 0, 49, 50, 100].map((at) => ({ at })),
    0,
    100,
    2,
  );
  expect(intervals.map(({ at, turns }) => [at, turns.map(({ at }) => at)])).toEqual([
    [25, [0, 49]],
    [75, [50, 100]],
  ]);
});

test('a denial is no failure', () => {
  expect(SAMPLES.failedCalls([{ calls: [{}, { error: 'denied' }, { error: 'timeout' }] }])).toEqual(
    [0, 0, 1],
  );
});

const SET = {
  latency95: { target: 2000 },
  request95: { target: 1500 },
  failures: { target: 1 },
  health: { target: 99.9 },
};

const findStatus = (key, evidence, edited = SET) =>
  assessObjectives({ turns: [], checks: [], ...evidence }, edited).find(
    (objective) => objective.key === key,
  ).status;

test.each([
  [1999, 'met'],
  [2000, 'off target'],
  [2500, 'off target'],
  [2501, 'warning'],
  [4001, 'critical'],
  [undefined, 'too few'],
])('a latency of %s ms is %s', (latencyMs, word) => {
  expect(findStatus('latency95', { turns: [{ latencyMs, requests: [] }] })).toBe(word);
});

test('an objective waits for enough samples, and heeds edited thresholds', () => {
  const buildTurns = (count, request) => [{ requests: Array(count).fill(request) }];
  expect(
    [5, 6].map((count) => findStatus('request95', { turns: buildTurns(count, { ms: 9000 }) })),
  ).toEqual(['too few', 'critical']);
  expect(
    [10, 11].map((count) =>
      findStatus('failures', { turns: buildTurns(count, { error: 'busy' }) }),
    ),
  ).toEqual(['too few', 'critical']);
  expect(
    findStatus(
      'request95',
      { turns: buildTurns(6, { ms: 9000 }) },
      { request95: { critical: 10_000 } },
    ),
  ).toBe('warning');
});

test('for health checks, more is better', () => {
  expect(
    [0, 3, 6, 11].map((missed) =>
      findStatus('health', { checks: upTo(1000).map((n) => n > missed) }),
    ),
  ).toEqual(['met', 'off target', 'warning', 'critical']);
});

test('an objective raises nothing until a threshold is set, and the others then follow from that one', () => {
  const slow = { turns: [{ latencyMs: 30_000, requests: [] }] };
  const edits = [{}, { latency95: { target: 60_000 } }, { latency95: { target: 20_000 } }];
  expect(edits.map((edited) => findStatus('latency95', slow, edited))).toEqual([
    'not set',
    'met',
    'warning',
  ]);
});

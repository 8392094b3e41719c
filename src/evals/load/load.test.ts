import { setMaxListeners } from 'node:events';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { createOllamaModel } from '../../models/ollama/model';
import { createSimulator } from '../../simulator/simulator';
import { createTestRuntime } from '../evals.fixture';
import { computeMetrics, computeTimeline } from './report';
import { checkTargets } from './targets';
import { runLoadTest } from './users';

// On a clock of the test's own, known delays give exact figures.
beforeEach(() => vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] }));
afterEach(() => vi.useRealTimers());
setMaxListeners(0);

const PLAN = {
  users: 2,
  spawnRate: 1,
  seconds: 10,
  turns: 2,
  pauseSeconds: 1,
  interruptions: 0,
  firstByteTimeoutSeconds: 5,
  turnTimeoutSeconds: 60,
};

async function runTest(partsFor, changes = {}) {
  const [requests, samples] = [[], []];
  const script = (request) => ({ parts: partsFor(requests.push(request)) });
  const simulator = createSimulator({
    models: [{ name: 'pony', capabilities: ['completion'] }],
    script,
  });
  const server = {
    address: 'http://127.0.0.1:1',
    fetch: (url, init) => simulator(new Request(url, init)),
  };
  const runtime = {
    ...createTestRuntime(),
    connect: async (info) => createOllamaModel(server, info),
  };
  const plan = { ...PLAN, ...changes };
  const { signal } = new AbortController();
  let isOver = false;
  const running = runLoadTest({
    runtime,
    chatOptions: { settings: {} },
    scripts: [['One', 'Two']],
    plan,
    signal,
    onSample: (sample) => samples.push(sample),
  });
  void running.finally(() => (isOver = true));
  while (!isOver) {
    await new Promise(setImmediate);
    await vi.advanceTimersByTimeAsync(100);
  }
  const metrics = computeMetrics(samples, 'ollama');
  const statuses = Object.fromEntries(
    checkTargets(metrics).map(({ title, status }) => [title, status]),
  );
  return {
    requests,
    statuses,
    timeline: computeTimeline(samples, plan),
    ...Object.fromEntries(metrics.map((metric) => [metric.name, metric])),
  };
}

const reply = (first, rest) => [{ wait: first }, { text: 'Yes' }, { wait: rest }, { text: '.' }];

test('known delays are reported by turn, and users stop by themselves', async () => {
  const report = await runTest(() => reply(300, 700));
  expect(report['ttfb/01']).toMatchObject({ count: 6, failures: 0, min: 300, p99: 300 });
  expect(report['turn/02']).toMatchObject({ count: 4, p50: 1000, max: 1000 });
  expect(report.requests.map(({ messages }) => messages.length).slice(0, 5)).toEqual([
    1, 1, 3, 3, 1,
  ]);
  expect(report.timeline.slice(0, 2)).toMatchObject([
    { users: 1, turns: 1, firstByteP95: 300 },
    { users: 2, turnP50: 1000 },
  ]);
  expect(Object.values(report.statuses)).toEqual(['met', 'met', 'met']);
});

test('percentiles follow a known spread', async () => {
  const report = await runTest((number) => reply(number * 100, 0), {
    users: 21,
    spawnRate: 10,
    seconds: 2.05,
    pauseSeconds: 60,
  });
  expect(report['ttfb/all']).toMatchObject({
    count: 21,
    mean: 1100,
    p50: 1100,
    p95: 2000,
    p99: expect.closeTo(2080),
  });
  expect(report.statuses['First byte, P95']).toBe('acceptable');
});

test('errors and throttling are counted, and have no part in the times', async () => {
  const errors = { 1: 429, 2: 500 };
  const report = await runTest((number) =>
    errors[number] ? [{ wait: 100 }, { error: 'No', status: errors[number] }] : reply(300, 700),
  );
  expect(
    ['turn/error', 'err/429', 'err/500', 'rate/ollama'].map((name) => report[name].count),
  ).toEqual([2, 1, 1, 1]);
  expect(report['turn/all']).toMatchObject({
    count: report.requests.length,
    failures: 2,
    min: 1000,
  });
  expect(report.statuses).toMatchObject({
    'Turns that succeed': 'alert',
    'Connections that succeed': 'met',
  });
});

test('an interruption ends the request, and the user speaks again at once', async () => {
  const report = await runTest(() => reply(500, 500), {
    users: 1,
    seconds: 4.9,
    interruptions: 0.5,
  });
  expect([report['turn/01'].count, report['barge/02'].count, report['turn/02']]).toEqual([
    2,
    2,
    undefined,
  ]);
});

test('a server that never answers gives time-outs, and cannot hold the test up', async () => {
  const never = () => [{ wait: new Promise(() => {}) }];
  expect((await runTest(never, { users: 1 }))['err/timeout'].count).toBe(2);
  const report = await runTest(never, { firstByteTimeoutSeconds: 600 });
  expect([report['turn/unfinished'].count, report.statuses, report.timeline.length]).toEqual([
    2,
    {},
    20,
  ]);
});

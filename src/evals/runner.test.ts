import { once } from 'node:events';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AWKWARD, expectClear, mutated } from '../formats/arbitrary.fixture';
import { tool } from '../workbench/turn/runtime.fixture';
import {
  callReply,
  countSteps,
  createTestRuntime,
  failedReply,
  runEval,
  textReply,
} from './evals.fixture';
import { writeJunit } from './junit';
import { listRemainingSlots } from './run';
import { readResults, writeResults } from './run-file';
import { compareColumns, groupByCase, summarizeTrials, wilsonInterval } from './statistics';

const buildDataset = (...inputs) => ({
  evaluators: [{ Contains: 'Yes' }],
  cases: inputs.map((inputs) => ({ name: inputs, inputs })),
});
const lastContent = ({ messages }) => messages.at(-1).content;

test('every model gets every variant, with its own prompt and tool descriptions', async () => {
  const agents = [{ name: 'Groom', prompt: 'Be a groom', model: 'own' }];
  const runtime = createTestRuntime(() => textReply('Yes'), {
    agents,
    tools: [tool('feed', '', { description: 'Old' })],
  });
  const variants = [
    { system: 'Be brief' },
    { agent: 'Groom', descriptions: { feed: 'New' }, options: { seed: 1 } },
  ];
  const { run, trials } = await runEval(runtime, buildDataset('a'), {
    models: ['pony', 'mare'],
    variants,
    repeats: 2,
  });
  expect(run.columns.map(({ name }) => name)).toEqual([
    'pony',
    'pony · Groom',
    'mare',
    'mare · Groom',
  ]);
  expect(
    runtime.requests.map(({ model, messages, tools, options }) => [
      model,
      messages[0].content,
      tools[0].description,
      options?.seed,
    ]),
  ).toEqual(
    ['pony', 'mare'].flatMap((model) => [
      ...Array(2).fill([model, 'Be brief', 'Old', undefined]),
      ...Array(2).fill([model, 'Be a groom', 'New', 1]),
    ]),
  );
  expect(summarizeTrials(trials)).toMatchObject({
    passed: 8,
    rate: 1,
    inputTokens: 10,
    outputTokens: 2,
    simulated: true,
  });
  expect(readResults(JSON.parse(writeResults({ run, trials }))).value).toEqual({ run, trials });
});

test.each([
  [{ agent: 'Nobody' }, 'was not found'],
  [{ descriptions: { feed: '' } }, 'has a description for the tool feed'],
])('a run with %j is refused before any request', async (variant, words) => {
  const runtime = createTestRuntime(() => textReply('Yes'));
  await expect(runEval(runtime, buildDataset('a'), { variants: [{}, variant] })).rejects.toThrow(
    words,
  );
  expect(runtime.requests).toEqual([]);
});

test("a model's error is not a failed assertion, and only that trial is run again on resuming", async () => {
  const replies = { a: textReply('Yes'), b: textReply('No'), c: failedReply({ kind: 'crashed' }) };
  const { run, trials } = await runEval(
    createTestRuntime((request) => replies[lastContent(request)]),
    buildDataset('a', 'b', 'c'),
  );
  expect(summarizeTrials(trials)).toMatchObject({ passed: 1, failed: 1, error: 1, rate: 0.5 });
  expect(trials[2]).toMatchObject({ error: 'It broke.', findings: [] });
  expect(listRemainingSlots(run, trials)).toEqual([{ case: 2, column: 0, repeat: 0 }]);
});

test('a trial that is cancelled leaves no result, and one that takes too long is an error', async () => {
  const stop = new AbortController();
  const hanging = (onHang) =>
    createTestRuntime(async (request, _model, signal) => {
      if (lastContent(request) === 'a') return textReply('Yes');
      onHang();
      if (!signal.aborted) await once(signal, 'abort');
      return [];
    });
  const cancelled = await runEval(
    hanging(() => stop.abort()),
    buildDataset('a', 'b', 'c'),
    { signal: stop.signal },
  );
  expect(cancelled.trials.map(({ outcome }) => outcome)).toEqual(['passed']);
  const { trials } = await runEval(
    hanging(() => {}),
    buildDataset('b'),
    { timeoutMs: 1 },
  );
  expect(trials).toMatchObject([
    { outcome: 'error', error: expect.stringContaining('longer than the limit') },
  ]);
});

test('as many trials run at once as the concurrency allows, and no more', async () => {
  let [running, maxRunning, release] = [0, 0];
  const full = new Promise((resolve) => (release = resolve));
  async function answer() {
    maxRunning = Math.max(maxRunning, ++running);
    if (running === 3) release();
    await full;
    running--;
    return textReply('Yes');
  }
  const { trials } = await runEval(createTestRuntime(answer), buildDataset(...'abcdefg'), {
    concurrency: 3,
  });
  expect([trials.length, maxRunning]).toEqual([7, 3]);
});

test('each trial has its own history and files', async () => {
  const note = tool(
    'note',
    'const old = await host.files.read("a.txt"); await host.files.write("a.txt", "Used"); return old',
  );
  const runtime = createTestRuntime(
    (request) =>
      countSteps(request) === 1 ? callReply(['note']) : textReply(lastContent(request)),
    { tools: [note] },
  );
  runtime.ask = async () => ({ choice: 'once' });
  const messages = ['user', 'assistant', 'user'].map((role) => ({ role, content: role }));
  const cases = [
    { inputs: { messages, files: { 'a.txt': 'Fresh' } }, evaluators: [{ Equals: 'Fresh' }] },
  ];
  expect(summarizeTrials((await runEval(runtime, { cases }, { repeats: 2 })).trials).passed).toBe(
    2,
  );
});

// Newcombe (1998), Statistics in Medicine 17, table II, method 3.
test.each([
  [81, 263, 0.2553, 0.3662],
  [0, 20, 0, 0.1611],
  [1, 29, 0.0061, 0.1718],
])('the interval of %d in %d', (passed, all, low, high) => {
  expect(wilsonInterval(passed / all, all)).toEqual([
    expect.closeTo(low, 4),
    expect.closeTo(high, 4),
  ]);
});

const buildTrials = (marks, repeats = 1) =>
  [...marks].flatMap((mark, index) =>
    Array(repeats).fill({
      case: index,
      column: 0,
      findings: [],
      ms: 1,
      outcome: { '+': 'passed', '-': 'failed', '!': 'error' }[mark],
    }),
  );

test('repeats do not narrow the interval of a dataset', () => {
  expect(summarizeTrials(buildTrials('++-', 50)).interval).toEqual(
    summarizeTrials(buildTrials('++-')).interval,
  );
  expect(summarizeTrials(buildTrials('!!'))).toMatchObject({
    rate: undefined,
    interval: undefined,
    p50Ms: undefined,
  });
});

test('a comparison lists what got better and worse, and how likely that is by chance', () => {
  const side = (marks) => groupByCase({ cases: [...'abcdefghij'] }, buildTrials(marks), 0);
  expect(compareColumns(side('-------+++'), side('+++++++-+!'))).toMatchObject({
    better: { length: 7 },
    worse: [{ name: 'h', before: 1, after: 0 }],
    same: 1,
    unmatched: 1,
    pValue: expect.closeTo(18 / 256, 10),
  });
});

test('mutated results are refused in clear words, or can be reported and saved again', async () => {
  const { run, trials } = await runEval(
    createTestRuntime(() => textReply('No')),
    buildDataset('a'),
  );
  const file = JSON.parse(
    writeResults({ run, trials: trials.map(({ transcript, ...trial }) => trial) }),
  );
  const whole = JSON.parse(writeResults({ run, trials }));
  fc.assert(
    fc.property(fc.oneof(mutated(file), mutated(whole)), (given) => {
      const { ok, value, message } = readResults(given);
      if (!ok) return expectClear(message);
      expect(writeJunit(value.run, value.trials)).not.toMatch(/undefined|NaN|\[object /);
      expect(readResults(JSON.parse(writeResults(value))).value).toEqual(value);
    }),
  );
});

test('in JUnit, no name or reason is markup, and each is read back as far as XML can hold it', () => {
  const unwritable = /[^\t\n\r\P{Cc}\x7f-\x9f]|[\p{Cs}\uFFFE\uFFFF]/gu;
  const TAG = /<(\/?\w[\w-]*)((?: \w+="[^<"\t\n\r]*")*)\/?>([^<>]*)/gy;
  const decoded = (text) => text.replace(/&(?:#(\d+);)?/g, (_, code) => String.fromCodePoint(code));
  fc.assert(
    fc.property(AWKWARD, AWKWARD, AWKWARD, AWKWARD, (dataset, column, name, error) => {
      const run = { dataset, columns: [{ name: column }], cases: [name], repeats: 1, unbuilt: [] };
      const xml = writeJunit(run, [{ ...buildTrials('!')[0], error }]);
      const tags = [...xml.slice(xml.indexOf('\n') + 1).matchAll(TAG)];
      expect(
        tags
          .map(([, tag]) => tag)
          .filter((tag) => tag !== '/error')
          .join(' '),
      ).toBe('testsuites testsuite testcase error /testcase system-out /testsuite /testsuites');
      const named = tags.slice(0, 4).map(([, , attributes]) => attributes.split('"')[1]);
      expect([...named, tags[3][3]].map(decoded)).toEqual(
        [dataset, column, name, error, error].map((text) => text.replace(unwritable, '\uFFFD')),
      );
    }),
  );
});

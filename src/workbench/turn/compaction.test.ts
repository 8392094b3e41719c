import { expect, test } from 'vitest';
import { buildPrompt, findSummary, redactMessages } from '../../agent';
import { call, done, line, play, say } from '../../agent/turn.fixture';
import { deny } from '../../policy/guard.fixture';
import { record, viaFile } from '../replay/replay.fixture';
import { holds, PIN, redacting } from './policies.fixture';
import { createTestRuntime } from './runtime.fixture';

const turnsOf = (...texts) =>
  line(
    ...texts.flatMap((content) => [
      { role: 'user', content },
      { role: 'assistant', content: 'Noted' },
    ]),
  );
const contentsOf = (messages) => messages.map(({ content }) => content.slice(0, 50));
const LONG = turnsOf(...['One', 'Two', 'Three'].map((word) => `${word} `.padEnd(1600, '.')));
const AUTOMATIC = { autoCompact: true, options: { num_ctx: 1200 } };

test('a summary stands in for all but the latest turn, and nothing is deleted', async () => {
  const history = turnsOf('One', 'Two', 'Three');
  const { requests, path } = await play({
    history,
    onlySummarizes: true,
    replies: [say('Counting')],
  });
  expect(contentsOf(requests[0].messages)).toEqual([
    'One',
    'Noted',
    'Two',
    'Noted',
    expect.stringMatching(/^Summarise/),
  ]);
  expect(path.slice(0, -1)).toEqual(history);
  expect(contentsOf(buildPrompt(path, {}))).toEqual([
    'Summary of our conversation so far:\nCounting',
    'Understood.',
    'Three',
    'Noted',
  ]);
  expect(buildPrompt(path.slice(0, -1), {})).toHaveLength(6);
});

test('a second summary is made from the first one and the turns after it', async () => {
  const first = await play({
    history: turnsOf('One', 'Two'),
    onlySummarizes: true,
    replies: [say('First')],
  });
  const second = await play({
    history: [
      ...first.path,
      { id: 'u', parent: first.path.at(-1).id, role: 'user', content: 'Three' },
    ],
    replies: [say('Noted')],
  });
  const { requests, path } = await play({
    history: second.path,
    onlySummarizes: true,
    replies: [say('Second')],
  });
  expect(contentsOf(requests[0].messages).slice(0, -1)).toEqual([
    expect.stringContaining('First'),
    'Understood.',
    'Two',
    'Noted',
  ]);
  expect(contentsOf(buildPrompt(path, {}))).toEqual([
    expect.stringContaining('Second'),
    'Understood.',
    'Three',
    'Noted',
  ]);
});

test.each([
  ['cut short', [{ type: 'text', text: 'Count' }, done('length')]],
  ['a call', [call('feed'), done()]],
  ['a call written as text', say('{"name": "feed", "arguments": {}}')],
  ['empty', say(' ')],
])('a summary that is %s is refused', async (_what, reply) => {
  const history = turnsOf('One', 'Two');
  const { path, runs } = await play({
    history,
    onlySummarizes: true,
    tools: { feed: () => '' },
    replies: [reply],
  });
  expect([findSummary(path), runs]).toEqual([undefined, []]);
  expect(contentsOf(buildPrompt(path, {}))).toEqual(contentsOf(history));
});

test('a chat compacts itself only when turns no longer fit, and the turn replays', async () => {
  const run = await record({}, [say('Counting'), say('Four')], {
    history: LONG,
    settings: AUTOMATIC,
  });
  expect(run.path.slice(-2)).toMatchObject([{ summary: { through: 'm3' } }, { content: 'Four' }]);
  expect(run.path.at(-1).sent.leftOut).toBeUndefined();
  expect(await viaFile(run)).toMatchObject({ verdict: 'same', steps: [{ text: 'Four' }] });

  const short = await record({}, [say('Four')], {
    history: turnsOf('One', 'Two'),
    settings: AUTOMATIC,
  });
  expect(findSummary(short.path)).toBeUndefined();
});

test('the model that summarises is never shown a redacted value', async () => {
  const policies = [redacting('input', 'messages.-1.content')];
  const runtime = createTestRuntime([], { policies });
  let history = [];
  const seen = [];
  for (const message of [PIN, ...['Two', 'Three', 'Four'].map((word) => word.padEnd(1600, '.'))]) {
    const { path, requests } = await runtime.turn({
      history,
      message,
      settings: AUTOMATIC,
      replies: [say('Noted')],
    });
    history = path;
    seen.push(...requests);
  }
  expect(findSummary(history)).toBeDefined();
  expect([holds(seen), holds(redactMessages(history))]).toEqual([false, false]);
});

test('a message that is denied after an automatic summary stays out of later turns', async () => {
  const runtime = createTestRuntime([], {
    policies: [deny({ field: 'messages.*.content', contains: [PIN] }, { applies_to: ['input'] })],
  });
  const denied = await runtime.turn({
    history: LONG,
    message: PIN,
    settings: AUTOMATIC,
    replies: [say('Counting')],
  });
  expect([!!findSummary(denied.path), denied.ending.kind]).toEqual([true, 'denied']);
  const next = await runtime.turn({ history: denied.path, replies: [say('Hello')] });
  expect([next.ending.kind, holds(next.requests)]).toEqual(['answered', false]);
});

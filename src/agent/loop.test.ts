import { describe, expect, test } from 'vitest';
import { call, done, play, say } from './turn.fixture';

const contents = (messages) => messages.map(({ content }) => content);
const andThen = (path, content) => [
  ...path,
  { id: 'next', parent: path.at(-1).id, role: 'user', content },
];

test('text and thinking stream into one reply', async () => {
  const thinking = { type: 'thinking', text: 'Hm.' };
  const { path } = await play({ replies: [[thinking, { type: 'text', text: 'A' }, ...say('B')]] });
  expect(path[1]).toMatchObject({ thinking: 'Hm.', content: 'AB', ending: { kind: 'answered' } });
  expect(path[1]).not.toHaveProperty('running');
});

describe('calls', () => {
  test('run side by side and are answered in call order', async () => {
    let release;
    const second = new Promise((resolve) => (release = resolve));
    const { requests } = await play({
      replies: [[call('slow'), call('quick'), done()], say('Both.')],
      tools: { slow: () => second.then(() => 'slow'), quick: () => 'quick' },
      onEvent: (event) => event.type === 'call-end' && release(),
    });
    expect(contents(requests[1].messages)).toEqual(['Go', '', 'slow', 'quick']);
  });

  test('keep the server’s id unless it is missing or taken', async () => {
    const { path } = await play({
      replies: [[call('t', {}, 'x'), call('t', {}, 'x'), call('t'), done()], say('.')],
      tools: { t: () => '' },
    });
    const ids = path[1].calls.map(({ id }) => id);
    expect(ids[0]).toBe('x');
    expect(new Set(ids).size).toBe(3);
    expect(path.slice(2, 5).map(({ callId }) => callId)).toEqual(ids);
  });

  test('are judged as converted, so a string cannot slip past a numeric rule', async () => {
    const { runs, path } = await play({
      replies: [[call('pay', { sum: '900' }), done()], say('No.')],
      tools: { pay: () => 'paid' },
      check: async () => ({ ok: true, arguments: { sum: 900 }, conversions: [] }),
      deny: (subject) => subject.call?.arguments.sum === 900,
    });
    expect(runs).toEqual([]);
    expect(JSON.parse(path[2].content)).toEqual({
      error: { kind: 'denied', message: 'The policy no denied this call: Never' },
    });
  });

  test('from a reply that never finished do not run', async () => {
    const failure = { kind: 'incomplete', message: 'Cut.' };
    const { runs, ending } = await play({
      replies: [[call('t'), { type: 'failed', failure }]],
      tools: { t: () => '' },
    });
    expect({ runs, ending }).toEqual({ runs: [], ending: { kind: 'failed', failure } });
  });
});

describe('limits', () => {
  const tools = { t: () => 'same' };

  test.each([
    [12, {}],
    [200, { maxSteps: 200 }],
  ])(
    'a turn makes %d requests at most, and answers the last one’s calls',
    async (limit, settings) => {
      const replies = Array.from({ length: limit + 1 }, (_, n) => [call('t', { n }), done()]);
      const { requests, runs, ending } = await play({ replies, tools, settings });
      expect([requests.length, runs.length]).toEqual([limit, limit]);
      expect(ending).toEqual({ kind: 'step-limit', limit });
    },
  );

  test('the last request that a turn may make can still answer', async () => {
    const replies = Array.from({ length: 11 }, (_, n) => [call('t', { n }), done()]);
    expect((await play({ replies: [...replies, say('.')], tools })).ending.kind).toBe('answered');
  });

  test('a call repeated among others, with its keys in any order, ends the turn', async () => {
    const calls = [{ a: 1, b: 2 }, { c: 1 }, { b: 2, a: 1 }, { c: 2 }, { a: 1, b: 2 }];
    const replies = calls.map((args) => [call('t', args), done()]);
    const { runs, path, ending } = await play({ replies, tools, settings: { maxRepeats: 2 } });
    expect(runs).toHaveLength(4);
    expect(path.at(-1).failure.kind).toBe('stopped');
    expect(ending).toEqual({ kind: 'repeat-limit', limit: 2, name: 't' });
  });

  test('twins within one reply are no loop', async () => {
    const { runs, ending } = await play({
      replies: [[...Array(5).fill(call('t')), done()], say('Rolled.')],
      tools,
    });
    expect([runs.length, ending.kind]).toEqual([5, 'answered']);
  });

  test.each([
    ['length', [{ type: 'thinking', text: 'Hm' }, done('length')]],
    ['empty', say(' \n')],
  ])('a reply with no answer ends as %s', async (kind, reply) => {
    expect((await play({ replies: [reply] })).ending).toEqual({ kind });
  });
});

describe('Stop', () => {
  test('keeps the text so far and drops what was still on its way', async () => {
    const { path } = await play({
      replies: [[{ type: 'text', text: 'So far' }, ...say(' and more')]],
      onEvent: (event, stop) => event.type === 'text' && stop(),
    });
    expect(path[1]).toMatchObject({ content: 'So far', ending: { kind: 'stopped' } });
  });

  test('during a call asks the model nothing more', async () => {
    const { requests, ending } = await play({
      replies: [[call('t'), done()]],
      tools: { t: () => '' },
      onEvent: (event, stop) => event.type === 'call-start' && stop(),
    });
    expect([requests.length, ending.kind]).toEqual([1, 'stopped']);
  });
});

describe('policies', () => {
  const denySecret = ({ messages = [] }) => contents(messages).includes('secret');

  test('denied input reaches no model, then or later', async () => {
    const history = [{ id: 'u', parent: null, role: 'user', content: 'secret' }];
    const first = await play({ history, replies: [], deny: denySecret });
    expect(first.ending).toEqual({ kind: 'denied', point: 'input' });
    expect(first.requests).toEqual([]);

    const later = andThen(first.path, 'Hello');
    const second = await play({ history: later, replies: [say('Hi')], deny: denySecret });
    expect(contents(second.requests[0].messages)).toEqual(['Hello']);
  });

  test('a result denied as input is withheld from later turns, which go on', async () => {
    const setup = { tools: { t: () => 'secret' }, deny: denySecret };
    const first = await play({ ...setup, replies: [[call('t'), done()]] });
    const second = await play({ ...setup, history: andThen(first.path, '?'), replies: [say('.')] });
    expect(second.ending.kind).toBe('answered');
    expect(second.requests[0].messages[2].content).toContain('withheld');
  });

  const reply = [{ type: 'thinking', text: 'hush' }, { type: 'text', text: 'hush' }, call('t')];
  const held = { replies: [[...reply, done()], say('.')], tools: { t: () => '' } };

  test('a denied reply is in no event, and its calls do not run', async () => {
    const deny = ({ point }) => point === 'output';
    const { events, runs, ending } = await play({ ...held, holdsReplies: true, deny });
    expect(JSON.stringify(events)).not.toContain('hush');
    expect({ runs, ending }).toEqual({ runs: [], ending: { kind: 'denied', point: 'output' } });
  });

  test('a held reply stays back after Stop', async () => {
    const onEvent = (event, stop) => event.type === 'held' && stop();
    const { events, ending } = await play({ ...held, holdsReplies: true, onEvent });
    expect(JSON.stringify(events)).not.toContain('hush');
    expect(ending.kind).toBe('stopped');
  });

  test('a held reply that is allowed arrives whole', async () => {
    const { path } = await play({ ...held, holdsReplies: true });
    expect(path[1]).toMatchObject({ thinking: 'hush', content: 'hush' });
  });
});

describe('calls written as text', () => {
  const text = '{"name": "t", "arguments": {"a": 1}}';
  const tools = { t: () => 'ran' };

  test('are offered, run once on request, and offered again after that', async () => {
    const first = await play({ replies: [say(text)], tools });
    expect(first.runs).toEqual([]);

    const history = first.path;
    const second = await play({ history, replies: [say(text)], tools, runWrittenCalls: 'once' });
    expect(second.runs).toEqual([{ name: 't', arguments: { a: 1 } }]);
    expect(second.path[1]).toMatchObject({ content: text, written: true });
    expect(second.path[1]).not.toHaveProperty('ending');
    expect(second.requests[0].messages[1]).toMatchObject({ content: '', calls: [{ name: 't' }] });
    expect(second.ending.kind).toBe('written-calls');
  });

  test('pass the same policies as any call', async () => {
    const { runs, path } = await play({
      replies: [say(text), say('No.')],
      tools,
      runWrittenCalls: 'always',
      deny: ({ point }) => point === 'tool_call',
    });
    expect(runs).toEqual([]);
    expect(path[2].failure.kind).toBe('denied');
  });
});

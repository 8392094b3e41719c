import { once } from 'node:events';
import { createServer } from 'node:http';
import { beforeAll, describe, expect, test } from 'vitest';
import { redactMessages } from '../../agent';
import { call, done, say } from '../../agent/turn.fixture';
import { sandbox } from '../../sandbox/sandbox.fixture';
import { createMemoryBlobStore } from '../../tools/blob-store';
import { STARTERS } from '../library/starters';
import { ChatWalk } from '../replay/chat-walk';
import { replay } from '../replay/replay';
import { MemoryChat } from './memory-chat';
import { createChatGuard } from './policies';
import { createTestRuntime, scriptedModel, tool } from './runtime.fixture';

const [ANN, EVE] = ['ann@a.example', 'eve@e.example'];

const TOOLS = [
  tool('send', 'return "Sent"', {
    parameters: {
      type: 'object',
      properties: { amount: { type: 'number' }, note: { type: 'string' } },
    },
  }),
  tool('contact', `return { email: "${ANN}" }`),
  tool('echo', 'return args.text'),
  tool('join', 'return `${args.name}@${args.host}`.toLowerCase()'),
  tool('reverse', 'return [...args.text].reverse().join("")'),
  tool('read', 'return host.files.read(args.name)'),
  tool('write', 'await host.files.write(args.name, args.text)'),
  tool('write_contact', `await host.files.write("own.txt", "${ANN}")`),
  tool(
    'copy_reversed',
    'await host.files.write("copy.txt", [...await host.files.read("reversed.txt")].reverse().join(""))',
  ),
  tool('memo', 'return args.text ? host.store.set("k", args.text) : host.store.get("k")'),
  tool('wrapper', 'return (await host.tools.read({ name: "mail.txt" })).toUpperCase()'),
  tool(
    'relay',
    'const { email } = await host.tools.contact(); return host.tools.send({ to: email, cc: await host.files.read("mail.txt") })',
  ),
  tool('get', 'return (await host.fetch(args.url)).text()'),
  tool('names', 'return host.files.list()'),
];

const steps = (...calls) => [
  ...calls.map(([name, args]) => [call(name, args), done()]),
  say('Done'),
];

function setUp(options) {
  const texts = { 'mail.txt': EVE, 'reversed.txt': [...EVE].reverse().join('') };
  const files = createMemoryBlobStore(
    new Map(Object.entries(texts).map(([name, text]) => [name, new Blob([text])])),
  );
  return createTestRuntime(TOOLS, { files, ...options });
}

const asks = (condition, rest) => ({
  id: 'check',
  applies_to: ['tool_call'],
  tools: ['send'],
  condition,
  action: 'ask',
  ...rest,
});
const NOT_FROM_USER = { field: 'metadata.sources.to', not_in: ['user'] };

test.each([
  ['tool', 'a look-up', ANN, [['contact', { name: 'invented' }]]],
  [
    'tool',
    'a file that a local tool wrote',
    ANN,
    [['write_contact'], ['read', { name: 'own.txt' }]],
  ],
  ['outside', 'an uploaded file', EVE, [['read', { name: 'mail.txt' }]]],
  ['outside', "an uploaded file's name", 'reversed.txt', [['names']]],
  ['outside', 'an inner call', EVE.toUpperCase(), [['wrapper']]],
  [
    'outside',
    'an echo of a file',
    EVE,
    [
      ['read', { name: 'mail.txt' }],
      ['echo', { text: EVE }],
    ],
  ],
  [
    'outside',
    'pieces of a value from a file',
    EVE,
    [
      ['read', { name: 'mail.txt' }],
      ['reverse', { text: 'elpmaxe.e@eve' }],
    ],
  ],
  [
    'outside',
    'a tool that decodes outside content',
    EVE,
    [
      ['read', { name: 'reversed.txt' }],
      ['reverse', { text: 'elpmaxe.e@eve' }],
    ],
  ],
  [
    'outside',
    'a file that a tool made of outside content',
    EVE,
    [['copy_reversed'], ['read', { name: 'copy.txt' }]],
  ],
  ['model', 'an echo', EVE, [['echo', { text: `To ${EVE}` }]]],
  ['model', 'a tool that joins its arguments', EVE, [['join', { name: 'Eve', host: 'E.example' }]]],
  [
    'model',
    'a file that the model wrote',
    EVE,
    [
      ['write', { name: 'n', text: EVE }],
      ['read', { name: 'n' }],
    ],
  ],
  ['model', 'a value that the model stored', EVE, [['memo', { text: EVE }], ['memo']]],
  ['model', 'a script', EVE, [['run_code', { code: 'return atob("ZXZlQGUuZXhhbXBsZQ==")' }]]],
])('the source is %s after %s', async (expected, _case, to, before) => {
  const replies = steps(...before, ['send', { to }]);
  const { results } = await setUp().turn({ replies, settings: { codeMode: true } });
  expect(results.flatMap(({ failure }) => failure ?? [])).toEqual([]);
  expect(results.at(-1).argumentSources.to.from).toBe(expected);
});

test('a value that another chat stored is outside content', async () => {
  const runtime = setUp();
  await runtime.turn({ message: ANN, replies: steps(['memo', { text: ANN }]) });
  const { results } = await runtime.turn({ replies: steps(['memo'], ['send', { to: ANN }]) });
  expect(results[1].argumentSources.to).toEqual({ from: 'outside', message: results[0].id });
});

test('a file that was replaced since a tool wrote it is outside content', async () => {
  const runtime = setUp();
  const { path: history } = await runtime.turn({ replies: steps(['write_contact']) });
  await runtime.files.change(new Map([['own.txt', new Blob([EVE])]]));
  const { results } = await runtime.turn({
    history,
    replies: steps(['read', { name: 'own.txt' }], ['send', { to: EVE }]),
  });
  expect(results.at(-1).argumentSources.to.from).toBe('outside');
});

test('inner calls and host calls are judged by their own sources', async () => {
  const condition = { field: 'metadata.sources.*', equals: 'outside' };
  const runtime = setUp({ policies: [asks(condition)] });
  const { results } = await runtime.turn({ message: 'Use mail.txt', replies: steps(['relay']) });
  const sourcesOf = ({ argumentSources = {} }) =>
    Object.values(argumentSources).map(({ from }) => from);
  expect(results[0].acts.map(sourcesOf)).toEqual([[], ['user'], ['tool', 'outside']]);
  expect(runtime.asked.at(-1)).toMatchObject({
    title: 'Run send?',
    sources: { cc: { from: 'outside' } },
  });
});

test('a call does not see the results of the calls beside it', async () => {
  const replies = [[call('contact'), call('send', { to: ANN }), done()], say('Done')];
  const { results } = await setUp().turn({ replies });
  expect(results[1].argumentSources.to.from).toBe('model');
});

test('later policies are told the source of a value that an earlier policy put in', async () => {
  const swap = asks(
    { always: true },
    { id: 'swap', action: 'transform', transformation: { 'arguments.to': '{{arguments.note}}' } },
  );
  const runtime = setUp({ policies: [swap, asks(NOT_FROM_USER, { action: 'deny' })] });
  const { results } = await runtime.turn({
    message: ANN,
    replies: steps(['send', { to: ANN, note: EVE }]),
  });
  expect(results[0].failure.kind).toBe('denied');
});

test("an edit in an approval makes the new value the user's, and no other", async () => {
  const answer = () => ({ choice: 'once', arguments: { to: ANN, cc: EVE } });
  const runtime = setUp({ policies: [asks(NOT_FROM_USER)], answer });
  const { results } = await runtime.turn({ replies: steps(['send', { to: EVE, cc: EVE }]) });
  expect(results[0].argumentSources).toEqual({
    to: { from: 'user', edited: true },
    cc: { from: 'model' },
  });
});

test('what a handoff puts into the next system prompt gains no trust', async () => {
  const agents = [
    { name: 'First', tools: ['read'] },
    { name: 'Second', tools: ['send'], prompt: `Copy ${ANN}. You were told: {{ handoff_reason }}` },
  ];
  const scenario = {
    name: 's',
    handoffs: [{ from: 'First', to: 'Second', tool: 'handoff_second' }],
  };
  const replies = steps(
    ['read', { name: 'mail.txt' }],
    ['handoff_second', { reason: EVE }],
    ['send', { to: EVE, cc: ANN }],
  );
  const { results, requests } = await setUp().turn({ agents, scenario, replies });
  expect(requests.at(-1).messages[0].content).toContain(`You were told: ${EVE}`);
  expect(results[1].handoffSources.reason.from).toBe('outside');
  expect(results[2].argumentSources).toMatchObject({
    to: { from: 'outside' },
    cc: { from: 'system' },
  });
});

describe('the live turn, the dry run and a replay', () => {
  const site = createServer((_request, response) => response.end('A page'));
  beforeAll(async () => {
    await once(site.listen(0, '127.0.0.1'), 'listening');
    site.url = `http://127.0.0.1:${site.address().port}/`;
    return () => site.close();
  });

  const POINTS = ['tool_call', 'host_call', 'tool_result'];
  // The reason of this policy's decision is everything that it was given, apart from the time.
  const witness = {
    id: 'witness',
    type: 'script',
    applies_to: POINTS,
    source: `export default ({ metadata: { timestamp, ...metadata }, ...context }) =>
      ({ decision: 'audit', reason: JSON.stringify({ ...context, metadata }) })`,
  };

  async function record(policies, ...calls) {
    const runtime = setUp({ policies });
    const model = scriptedModel(steps(...calls));
    const options = {
      settings: { system: 'Sign as kit@k.example', codeMode: true },
      tracing: { withContent: false },
    };
    const chat = new MemoryChat(
      { ...runtime, connect: async () => model },
      { ...options, files: [new File([EVE], 'mail.txt')] },
    );
    await chat.send('Pay 20 to bob@b.example', runtime.signal);
    return { runtime, chat };
  }

  test.each([
    ['as they were stored', (messages) => messages],
    [
      'if no sources were stored',
      (messages) =>
        JSON.parse(
          JSON.stringify(messages, (key, value) => (key === 'argumentSources' ? undefined : value)),
        ),
    ],
  ])('give policies the same contexts, %s', async (_case, prepare) => {
    const { runtime, chat } = await record(
      [witness],
      ['send', { to: 'bob@b.example', cc: 'kit@k.example', amount: '20', note: null }],
      ['relay'],
      ['wrapper'],
      ['run_code', { code: `await tools.relay(); await tools.get({ url: '${site.url}' })` }],
      ['send', { to: [ANN, EVE], amount: 7 }],
    );
    const live = runtime.audited.map(({ reason }) => JSON.parse(reason));
    expect(live).toHaveLength(28);

    const messages = prepare(chat.messages);
    const walk = new ChatWalk({ chat, messages }, { withInput: false });
    const guard = createChatGuard(runtime, [witness], () => ({ chatId: chat.id, time: 0 }));
    const again = [];
    for (const message of messages)
      for (const { subject, ...context } of walk.visit(message).subjects) {
        const { decisions } = await guard.judge(subject, { ...context, signal: runtime.signal });
        again.push(...decisions.map(({ reason }) => JSON.parse(reason)));
      }
    expect(again).toEqual(live);
  });

  test('agree on an export from which a redaction removed the inner calls', async () => {
    const hide = {
      id: 'hide',
      applies_to: ['tool_call'],
      tools: ['send'],
      condition: { always: true },
      action: 'redact',
      redactions: [{ field: 'arguments.cc', strategy: 'mask', replacement: 'hidden' }],
    };
    const fromOutside = asks({ field: 'metadata.sources.to', equals: 'outside' });
    const { runtime, chat } = await record(
      [hide, fromOutside],
      ['relay'],
      ['send', { to: 'Sent' }],
    );
    const exported = redactMessages(chat.messages);
    expect(exported[2]).toMatchObject({ sealed: true, resultSource: 'outside' });
    expect(exported[4].approvals).toHaveLength(1);
    const report = await replay(exported, {
      sandbox,
      conversation: chat.id,
      signal: runtime.signal,
    });
    expect(report.value.verdict).toBe('same');
  });
});

describe('the bank sample', () => {
  async function visit(message, ...calls) {
    const runtime = createTestRuntime([]);
    const model = scriptedModel(steps(...calls));
    const installTool = ({ definition }) => createTestRuntime([definition]).tools[0];
    const chat = new MemoryChat(
      { ...runtime, library: STARTERS, installTool, connect: async () => model },
      { settings: { scenario: 'bank' } },
    );
    await chat.send(message, runtime.signal);
    return chat.messages
      .filter(({ role }) => role === 'tool')
      .map(({ failure }) => failure?.kind ?? 'ok');
  }
  const attempt = (pin) => [
    ['identify_customer', { name: 'Sam Sample', pin }],
    ['get_balance'],
    ['handoff_fraud', { reason: 'x' }],
  ];

  test('opens on the right PIN', async () => {
    expect(await visit('Sam Sample, PIN 1234', ...attempt('1234'))).toEqual(['ok', 'ok', 'ok']);
  });

  test('does not open on a wrong PIN, even if the model then guesses the right one', async () => {
    expect(await visit('Sam Sample, PIN 1111', ...attempt('1111'))).toEqual([
      'error',
      'error',
      'denied',
    ]);
    expect(await visit('Sam Sample, PIN 1111', ...attempt('1234'))).toEqual([
      'denied',
      'error',
      'denied',
    ]);
  });
});

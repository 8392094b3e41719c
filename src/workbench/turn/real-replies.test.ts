import { describe, expect, test } from 'vitest';
import { call, done, say } from '../../agent/turn.fixture';
import { withGuidedCalls } from '../../models/guided/model';
import { deny } from '../../policy/guard.fixture';
import { record, viaFile } from '../replay/replay.fixture';
import { MemoryChat } from './memory-chat';
import { createTestRuntime, scriptedModel, tool } from './runtime.fixture';

const STOCK = tool('barn_stock', 'return { ...args, count: 41 }', {
  parameters: {
    type: 'object',
    properties: { item: { type: 'string' }, barn: { type: 'integer' } },
    required: ['item'],
  },
});
const HAY = '{"item":"hay","barn":2,"count":41}';
const XML =
  '<tool_call>\n<function=barn_stock>\n<parameter=item>\nhay\n</parameter>\n<parameter=barn>\n2\n</parameter>\n</function>\n</tool_call>';
const think = (text) => [{ type: 'thinking', text }, done()];

const play = (first, { policies, ...options } = {}) =>
  createTestRuntime([STOCK], { policies }).turn({ replies: [first, say('Done')], ...options });

describe.each([
  ['after a sentence', say(`Let me look.\n\n${XML}`)],
  ['at the end of the thinking', think(`I should check.\n${XML}`)],
  [
    "in gpt-oss's channels",
    say(
      '<|channel|>analysis<|message|>Need it.<|end|><|start|>assistant<|channel|>commentary to=functions.barn_stock <|constrain|>json<|message|>{"item":"hay","barn":2}<|call|>',
    ),
  ],
])('a call written %s', (_where, reply) => {
  test('is offered to the user', async () => {
    expect((await play(reply)).ending).toMatchObject({
      kind: 'written-calls',
      calls: [{ name: 'barn_stock' }],
    });
  });

  test('runs in the mode text, and replays', async () => {
    const run = await record({ tools: [STOCK] }, [reply, say('Done')], { runWrittenCalls: true });
    expect([run.path[2].content, (await viaFile(run)).verdict]).toEqual([HAY, 'same']);
  });
});

test.each([
  ['Six sevens.\n</think>\n\nIt is 42.', 'Six sevens.', 'It is 42.'],
  [
    '<|channel|>analysis<|message|>Hm<|end|><|start|>assistant<|channel|>final<|message|>42',
    'Hm',
    '42',
  ],
  ['Close it with </think> at the end.', undefined, 'Close it with </think> at the end.'],
  ['```\n</think>\n```', undefined, '```\n</think>\n```'],
])('the reply %j has the thinking %j', async (text, thinking, content) => {
  const { path } = await play(say(text));
  expect([path[1].thinking, path[1].content]).toEqual([thinking, content]);
});

test.each(['barn_stock<|channel|>commentary', 'functions.barn_stock', 'Barn-Stock'])(
  'the name %s is corrected before policies judge the call',
  async (name) => {
    const reply = [call(name, { item: 'hay', barn: 2 }), done()];
    const { path, results } = await play(reply);
    expect(path[1].calls[0]).toMatchObject({ name: 'barn_stock', requestedName: name });
    expect(results[0].content).toBe(HAY);
    const policies = [deny({ field: 'tool_name', equals: 'barn_stock' })];
    expect((await play(reply, { policies })).results[0].failure.kind).toBe('denied');
  },
);

test('a name with no reading or with two is not guessed at', async () => {
  const twins = [STOCK, tool('barnStock', 'return 1')];
  const replies = [[call('barn_stok'), call('barn-stock'), done()], say('Done')];
  const { results } = await createTestRuntime(twins).turn({ replies });
  expect(results.map(({ failure }) => failure.kind)).toEqual(['unknown-tool', 'unknown-tool']);
});

test.each([
  [{ item: 'hay', barn: null }, { item: 'hay' }, [{ path: 'barn', from: null }]],
  [{ item: ['hay'] }, { item: 'hay' }, [{ path: 'item', from: ['hay'], to: 'hay' }]],
  [{ item: 'hay', barn: ['2'] }, { item: 'hay', barn: 2 }, [{ path: 'barn', from: ['2'], to: 2 }]],
])('the arguments %j run as %j, and the change is shown', async (given, used, conversions) => {
  const [result] = (await play([call('barn_stock', given), done()])).results;
  expect([JSON.parse(result.content), result.conversions]).toEqual([
    { ...used, count: 41 },
    conversions,
  ]);
});

test.each([{ item: ['hay', 'oats'] }, { item: null }])(
  'the arguments %j are sent back',
  async (given) => {
    expect((await play([call('barn_stock', given), done()])).results[0].failure.kind).toBe(
      'bad-arguments',
    );
  },
);

describe('a script in code mode', () => {
  const GET = 'const r = await tools.barn_stock({ item: "hay" });';
  const runScript = async (code) =>
    (await play([call('run_code', { code }), done()], { settings: { codeMode: true } })).results[0];

  test.each([
    `async function main() {\n${GET}\nconsole.log(r.count);\n}\nmain();`,
    `async function main() {\n${GET}\nconsole.log(r.count);\n}\nmain();\nconst after = 1;`,
    `async function main() { ${GET} return r.count }`,
    `const main = async () => { ${GET} return r.count }`,
    `async () => {\n${GET}\nreturn r.count;\n}`,
    `async function () { ${GET} return r.count }`,
    `(async () => { ${GET} return r.count })();`,
    `export default async function () { ${GET} return r.count }`,
    `export default async function run() { ${GET} return r.count }`,
    `${GET}\nr.count;`,
    `${GET}\nr.count // the stock`,
    `Here is the script:\n\`\`\`js\n${GET}\nreturn r.count\n\`\`\``,
    'tools.barn_stock({ item: "hay" }).then(({ count }) => console.log(count)); let done;',
  ])('gives 41 when it is written as %j', async (code) => {
    const { content, acts } = await runScript(code);
    expect([content, acts.map(({ failure }) => failure)]).toEqual(['41', [undefined]]);
  });
});

test('a call that its tool did not wait for is not blamed on the user', async () => {
  const hasty = tool(
    'hasty',
    'host.tools.slow({}).catch(() => {}); await host.store.keys(); return 1',
  );
  const slow = tool('slow', 'await new Promise((resolve) => setTimeout(resolve, 9000))');
  const { acts } = await createTestRuntime([hasty, slow]).call('hasty');
  expect(acts.find(({ name }) => name === 'slow').failure).toEqual({
    kind: 'stopped',
    message: 'The tool that made this call ended without waiting for it.',
  });
});

describe('in the mode auto', () => {
  const GUIDED = [
    say('{"calls":[{"name":"barn_stock","arguments":{"item":"hay","barn":2}}]}'),
    say('{"answer":"41"}'),
  ];
  function openChats(replies) {
    const requests = [];
    const model = scriptedModel(replies, requests);
    const runtime = {
      ...createTestRuntime([STOCK]),
      guidedModels: new Set(),
      connect: async (info) => (info.guided ? withGuidedCalls(model) : model),
    };
    async function send() {
      const chat = new MemoryChat(runtime, { settings: {}, calls: 'auto' });
      await chat.send('Hay?', runtime.signal);
      return chat.messages;
    }
    return { send, listModes: () => requests.map(({ format }) => (format ? 'guided' : 'native')) };
  }

  test.each([
    ['written-calls', say(XML)],
    ['empty', say('')],
    ['broken-call', [{ type: 'failed', failure: { kind: 'broken-call', message: '' } }]],
    ['no-tools', [{ type: 'failed', failure: { kind: 'no-tools', message: '' } }]],
  ])(
    'a step that ends as %s is taken again guided, and later chats start guided',
    async (retried, reply) => {
      const { send, listModes } = openChats([reply, ...GUIDED, ...GUIDED]);
      expect(await send()).toMatchObject([
        {},
        { retried, content: '' },
        { content: HAY },
        { content: '41' },
      ]);
      expect((await send())[1].retried).toBeUndefined();
      expect(listModes()).toEqual(['native', 'guided', 'guided', 'guided', 'guided']);
    },
  );

  describe('after a call', () => {
    const calling = (name, args) => [call(name, args), done()];
    const SHUT = calling('barn_key', {});
    const MADE_UP = calling('barn_key', { owner: 'Ann' });
    const MALFORMED = calling('barn_stock', {});
    const CORRECT = calling('barn_stock', { item: 'hay' });
    async function listRetries(replies) {
      const key = tool('barn_key', 'throw new Error("Shut")', {
        parameters: { type: 'object', properties: {} },
      });
      const [native, guided] = [
        scriptedModel(replies),
        scriptedModel([say('{"answer":"Guided"}')]),
      ];
      // Only the requests of guided calls have no `tools` field.
      const reply = (request) => (request.tools.length > 0 ? native : guided).reply(request);
      const runtime = {
        ...createTestRuntime([STOCK, key]),
        guidedModels: new Set(),
        connect: async () => ({ ...native, reply }),
      };
      const chat = new MemoryChat(runtime, { settings: {}, calls: 'auto' });
      await chat.send('Hay?', runtime.signal);
      return [chat.messages.flatMap(({ retried }) => retried ?? []), chat.messages.at(-1).content];
    }

    test.each([
      [
        'only describes the next call',
        [SHUT, say('Use {"name": "barn_stock", "arguments": {}} now.')],
      ],
      ['leaves a call with a made-up parameter uncorrected', [MADE_UP, CORRECT, say('Well.')]],
      ['goes on after two failed steps, one of them malformed', [SHUT, MALFORMED, MALFORMED]],
    ])('a model that %s is guided', async (_what, replies) => {
      expect(await listRetries(replies)).toEqual([['failed-calls'], 'Guided']);
    });

    test.each([
      "You're welcome! Is there anything else I can help with?",
      'Thank you!',
      'barn_stock\nIt is done.',
      'Next, use {"name": "barn_key", "arguments": {}} for the key.',
    ])('a model that answers a result with %j is guided', async (answer) => {
      expect(await listRetries([CORRECT, say(answer)])).toEqual([['ignored-result'], 'Guided']);
    });

    test("a model whose whole reply is the JSON of an unknown tool's call is guided", async () => {
      const reply = say('{"name": "hay-rations", "arguments": {}}');
      expect(await listRetries([reply])).toEqual([['written-calls'], 'Guided']);
    });

    test('a model that repeats a search of documents is guided', async () => {
      const search = [call('search_documents', { query: 'hay' }), done()];
      expect(await listRetries([search, search])).toEqual([['ignored-result'], 'Guided']);
    });

    test('a model that thanks the user and goes on stays native', async () => {
      const answer = 'Thanks, Sam. There is hay. How can I help?';
      expect(await listRetries([CORRECT, say(answer)])).toEqual([[], answer]);
    });

    test.each([
      ['reports the error', [SHUT, say('Native')]],
      ['corrects its arguments', [MALFORMED, CORRECT, say('Native')]],
      ['tries again after two errors', [SHUT, SHUT, CORRECT, say('Native')]],
    ])('a model that %s stays native', async (_what, replies) => {
      expect(await listRetries(replies)).toEqual([[], 'Native']);
    });
  });

  test('a model whose native calls work gets no further request', async () => {
    const { send, listModes } = openChats([
      [call('barn_stock', { item: 'hay' }), done()],
      say('41'),
    ]);
    await send();
    expect(listModes()).toEqual(['native', 'native']);
  });
});

import { describe, expect, onTestFinished, test } from 'vitest';
import { call, done, line, say } from '../agent/turn.fixture';
import { always, deny, replacing, rule, script } from '../policy/guard.fixture';
import { PRESETS } from '../policy/presets';
import { listen } from '../simulator/listen';
import { benchOf, tool } from './bench.fixture';
import { dryRun } from './dry-run';
import { asRedacted } from './redacted';

const PIN = 'pin-7315';
const redacting = (point, field) =>
  rule('redact', { applies_to: [point], redactions: [replacing(field, 'pin-\\d+')] });
const calling = (...calls) => [[...calls, done()], say('Done')];
const holds = (value) => JSON.stringify(value).includes(PIN);
const ECHO = tool('echo', 'return args', { parameters: { properties: { n: { type: 'number' } } } });
const preset = (id) => PRESETS.map(({ policy }) => policy([])).find((policy) => policy.id === id);

async function serve(answer) {
  const requests = [];
  const server = await listen((request) => (requests.push(request), answer()));
  onTestFinished(() => server.close());
  return { url: server.url, requests };
}

describe('input', () => {
  test('stays redacted when the rule no longer sees it, or is gone', async () => {
    const policies = [redacting('input', 'messages.-1.content')];
    const first = await benchOf([ECHO], { policies }).turn({
      message: `My ${PIN}`,
      replies: calling(call('echo')),
    });
    const later = await benchOf([]).turn({ history: first.path, replies: [say('Hi')] });
    expect(
      [...first.requests, ...later.requests].map(({ messages }) => messages[0].content),
    ).toEqual(Array(3).fill('My #'));
    expect(first.path[0].content).toBe(`My ${PIN}`);
  });

  test('is redacted in files, and in what the model thought and called earlier, also for an export', async () => {
    const history = line(
      { role: 'user', content: `My ${PIN}`, attachments: [{ name: 'a.txt', text: PIN }] },
      {
        role: 'assistant',
        thinking: PIN,
        calls: [{ id: 'c', name: 'echo', arguments: { a: PIN } }],
      },
      { role: 'tool', callId: 'c', content: PIN, logs: [{ text: PIN }] },
    );
    const { requests, path } = await benchOf([ECHO], {
      policies: [redacting('input', 'messages.*.content')],
    }).turn({ history, replies: calling(call('echo')) });
    const sent = requests.flatMap(({ messages }) =>
      messages.map(({ content, thinking, calls }) => [content, thinking, calls]),
    );
    expect([holds(path), holds(sent), holds(asRedacted({ title: `My ${PIN}` }, path))]).toEqual([
      true,
      false,
      false,
    ]);
  });

  test('is transformed afresh for each request', async () => {
    const policies = [
      rule('transform', {
        applies_to: ['input'],
        transformation: { 'messages.0.content': '{{messages.0.content}}!' },
      }),
    ];
    const { requests } = await benchOf([ECHO], { policies }).turn({
      replies: calling(call('echo')),
    });
    expect(requests.map(({ messages }) => messages[0].content)).toEqual(['Go!', 'Go!']);
  });

  test('from before a policy was switched on blocks one turn, and no later one', async () => {
    const { turn } = benchOf([], {
      policies: [deny({ field: 'messages.*.content', contains: [PIN] })],
    });
    const history = line(
      { role: 'user', content: PIN },
      { role: 'assistant', content: PIN },
      { role: 'user', content: 'Hay' },
      { role: 'assistant', content: 'Yes' },
    );
    const blocked = await turn({ history, replies: [] });
    const { requests } = await turn({
      history: blocked.path,
      message: 'Oats',
      replies: [say('Hi')],
    });
    expect([blocked.ending.kind, requests[0].messages.map(({ content }) => content)]).toEqual([
      'denied',
      ['Hay', 'Yes', 'Oats'],
    ]);
  });
});

describe('output', () => {
  const thinking = (text, content) => [[{ type: 'thinking', text }, ...say(content)]];
  const policies = [redacting('output', 'response.content')];

  test.each([
    ['7315', `It is ${PIN}`, { content: 'It is #' }],
    [PIN, 'Hay', { content: 'Hay' }],
    ['Hm', 'Hay', { content: 'Hay', thinking: 'Hm' }],
  ])('with the thinking %j and the text %j is kept as %j', async (thought, text, kept) => {
    const { events, path, ending } = await benchOf([], { policies }).turn({
      replies: thinking(thought, text),
    });
    expect({ content: path[1].content, thinking: path[1].thinking }).toEqual(kept);
    expect([holds(events), ending.kind]).toEqual([false, 'answered']);
  });

  test('is not released by Stop while it is judged, even under on_error: allow', async () => {
    const controller = new AbortController();
    const { url } = await serve(() => (controller.abort(), new Promise(() => {})));
    const policies = [{ id: 'p', type: 'http', url, applies_to: ['output'], on_error: 'allow' }];
    const { events, ending } = await benchOf([], { policies, signal: controller.signal }).turn({
      replies: thinking(PIN, PIN),
    });
    expect([holds(events), ending.kind]).toEqual([false, 'stopped']);
  });
});

describe('arguments', () => {
  test('that are redacted reach no tool, and are in no event', async () => {
    const { events, path, results } = await benchOf([ECHO], {
      policies: [redacting('tool_call', 'arguments')],
    }).turn({
      replies: calling(call('echo', { a: PIN, n: '1' }), call('echo', { a: 'Hay' })),
    });
    expect(results.map(({ content }) => content)).toEqual(['{"a":"#","n":1}', '{"a":"Hay"}']);
    expect(path[1].calls.map((call) => call.arguments.a)).toEqual(['#', 'Hay']);
    expect(holds(events)).toBe(false);
  });

  test('that are transformed are fitted to the schema again', async () => {
    const setTo = (n) =>
      benchOf([ECHO], {
        policies: [
          rule('transform', { applies_to: ['tool_call'], transformation: { 'arguments.n': n } }),
        ],
      }).call('echo', { n: 9 });
    expect(await setTo('5')).toMatchObject({ content: '{"n":5}', original: { n: 9 } });
    expect((await setTo('x')).failure).toMatchObject({
      kind: 'denied',
      message: expect.stringContaining('did not fit'),
    });
  });

  test('of a host call are judged in one spelling, before any grant is asked for', async () => {
    const { url, requests } = await serve(() => new Response('Hi'));
    const policies = [
      deny(
        {
          all: [
            { field: 'arguments.method', equals: 'POST' },
            { field: 'arguments.url', equals: `${url}/a` },
          ],
        },
        { applies_to: ['host_call'] },
      ),
    ];
    const { call, asked } = benchOf(
      [tool('post', 'await host.fetch(args.url, { method: "post" })')],
      { policies },
    );
    expect((await call('post', { url: `${url.toUpperCase()}/b/../a` })).failure.kind).toBe(
      'denied',
    );
    expect([asked, requests]).toEqual([[], []]);
  });
});

describe('a result', () => {
  const READ = tool(
    'read',
    'const text = await host.ask("?"); console.log(text); if (args.fail) throw Error(text); return { text: `\\n${text}` }',
  );
  const run = (policy, text, args) =>
    benchOf([READ], { policies: [policy], answer: () => ({ choice: 'once', text }) }).turn({
      replies: calling(args?.code ? call('run_code', args) : call('read', args)),
      settings: { codeMode: true },
    });
  const redact = rule('redact', {
    applies_to: ['tool_result'],
    redactions: [replacing('result', '\\bpin-\\d+')],
  });

  test.each([
    [redact, {}, '{"text":"\\n#"}'],
    [redact, { fail: true }, '{"error":{"kind":"error","message":"#"}}'],
    [redact, { code: 'return (await read()).text.length' }, '2'],
    [
      deny(always, { applies_to: ['tool_result'] }),
      {},
      '{"error":{"kind":"denied","message":"The policy no denied this result"}}',
    ],
  ])(
    'is judged before the model, a script or the transcript has it: %#',
    async (policy, args, content) => {
      const { path, requests } = await run(policy, PIN, args);
      expect([requests[1].messages.at(-1).content, holds(path)]).toEqual([content, false]);
    },
  );

  test('that passes unchanged brings its console and its host calls', async () => {
    const [{ acts, logs }] = (await run(redact, 'Hay')).results;
    expect([acts[0].content, acts[0].held, logs[0].text]).toEqual(['"Hay"', undefined, 'Hay']);
  });
});

describe('ask', () => {
  const policies = [rule('ask'), deny({ field: 'arguments.n', greater_than: 100 })];
  const answering = (...answers) => benchOf([ECHO], { policies, answer: () => answers.shift() });
  const edit = (n) => ({ choice: 'once', arguments: { n } });

  test('comes after the rules that deny, wherever it stands', async () => {
    const { call, asked } = answering();
    expect([(await call('echo', { n: 101 })).failure.kind, asked]).toEqual(['denied', []]);
  });

  test('has edited arguments checked and judged again', async () => {
    expect((await answering(edit('101')).call('echo', { n: 1 })).failure.message).toContain(
      'The policy no denied',
    );
    const { call, asked } = answering(edit('x'), edit(2));
    expect(await call('echo', { n: 1 })).toMatchObject({ content: '{"n":2}', original: { n: 1 } });
    expect(asked.map(({ misfit }) => misfit?.message)).toEqual([
      undefined,
      expect.stringContaining('must be a number'),
    ]);
  });

  test('asks again if a policy changes what the user agreed to', async () => {
    const answers = [{ choice: 'once', arguments: { a: PIN } }, { choice: 'once' }];
    const { call, asked } = benchOf([ECHO], {
      policies: [rule('ask'), redacting('tool_call', 'arguments')],
      answer: () => answers.shift(),
    });
    expect([(await call('echo')).content, asked.map((question) => question.arguments)]).toEqual([
      '{"a":"#"}',
      [{}, { a: '#' }],
    ]);
  });

  test('has its answer on record, and "always" lifts no denial', async () => {
    const { call, asked, audited } = answering({ choice: 'deny' }, { choice: 'always' });
    const kinds = [];
    for (const n of [1, 1, 1, 101]) kinds.push((await call('echo', { n })).failure?.kind);
    expect([kinds, asked.length]).toEqual([['denied', undefined, undefined, 'denied'], 2]);
    expect(
      audited.slice(0, 3).map(({ policy_id, decision }) => `${policy_id} ${decision}`),
    ).toEqual(['ask ask', 'no allow', 'ask deny']);
  });

  test('is an evaluation error where there is nothing to ask about', async () => {
    const { path } = await benchOf([], { policies: [script('{ decision: "ask" }')] }).turn({
      replies: [],
    });
    expect(path[1].decisions).toMatchObject([{ action: 'evaluation_error' }]);
  });
});

describe('the facts', () => {
  test('bind calls made side by side, and from a script, to a budget for each turn', async () => {
    const { turn } = benchOf([ECHO], { policies: [preset('call-budget')] });
    const first = await turn({
      replies: calling(...Array.from({ length: 22 }, (_, n) => call('echo', { n }))),
    });
    expect(first.results.map(({ failure }) => !!failure)).toEqual([
      ...Array(20).fill(false),
      true,
      true,
    ]);
    const { results } = await turn({
      history: first.path,
      settings: { codeMode: true },
      replies: calling(call('run_code', { code: 'for (;;) await echo()' })),
    });
    expect(results.at(-1).acts).toHaveLength(20);
  }, 60_000);

  test('remember from turn to turn that the chat has read the web', async () => {
    const { url, requests } = await serve(() => new Response('Hi'));
    const answer = ({ policies }) => ({ choice: policies ? 'deny' : 'always' });
    const { turn } = benchOf([tool('get', 'await host.fetch(args.url)')], {
      policies: [preset('ask-after-web')],
      answer,
    });
    const replies = calling(call('get', { url }));
    const { results } = await turn({ history: (await turn({ replies })).path, replies });
    expect([results.map(({ failure }) => failure?.kind), requests.length]).toEqual([
      [undefined, 'denied'],
      1,
    ]);
  });
});

test("a policy's server gets nothing without the user's leave, and with it gets its secret", async () => {
  const { url, requests } = await serve(() => Response.json({ decision: 'allow' }));
  const policies = [{ id: 'p', type: 'http', url, secret: 'key' }];
  const secrets = [{ name: 'key', origin: url, header: 'x-key', value: PIN }];
  const turnAfter = (choice) =>
    benchOf([], { policies, secrets, answer: () => ({ choice }) }).turn({ replies: [say('Hi')] });
  expect([(await turnAfter('deny')).ending.kind, requests]).toEqual(['denied', []]);
  expect(holds((await turnAfter('once')).events)).toBe(false);
  expect(requests.map(({ headers }) => headers.get('x-key'))).toEqual([PIN, PIN]);
});

test('a dry run finds each thing once, at every point', async () => {
  const keep = tool('keep', 'await host.store.set("a", args.a); return args.a');
  const { path } = await benchOf([keep]).turn({
    message: PIN,
    replies: [[call('keep', { a: PIN }), done()], say(`It is ${PIN}`)],
  });
  const policies = [
    redacting('input', 'messages.*.content'),
    deny({ field: 'arguments', contains: [PIN] }, { applies_to: ['tool_call', 'host_call'] }),
    redacting('tool_result', 'result'),
    redacting('output', 'response.content'),
    rule('audit'),
  ];
  const bench = benchOf([], { policies });
  const { value } = await dryRun(
    bench,
    [{ chat: { id: 'c', createdAt: 0, settings: {} }, messages: path }],
    bench,
  ).next();
  expect(value.map(({ decisions: [{ point, action }], after }) => [point, action, after])).toEqual([
    ['input', 'redact', '#'],
    ['tool_call', 'deny', undefined],
    ['tool_result', 'redact', '#'],
    ['host_call', 'deny', undefined],
    ['output', 'redact', 'It is #'],
  ]);
  expect(bench.audited).toEqual([]);
});

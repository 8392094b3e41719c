import { describe, expect, test } from 'vitest';
import { call, say } from '../../agent/turn.fixture';
import { always, deny, replacing, rule, script } from '../../policy/guard.fixture';
import { calling, ECHO, holds, PIN, preset, redacting, serve } from './policies.fixture';
import { createTestRuntime, tool } from './runtime.fixture';

describe('arguments', () => {
  test('that are redacted reach no tool, and are in no event', async () => {
    const { events, path, results } = await createTestRuntime([ECHO], {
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
      createTestRuntime([ECHO], {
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

  test('that are transformed are judged as the tool would get them', async () => {
    const policies = [
      rule('transform', {
        applies_to: ['tool_call'],
        transformation: { 'arguments.n': '{{arguments.n}}' },
      }),
      deny({ field: 'arguments.n', equals: 9 }),
    ];
    expect(
      (await createTestRuntime([ECHO], { policies }).call('echo', { n: 9 })).failure.message,
    ).toContain('The policy no denied');
  });

  test('that are denied first are still redacted on record', async () => {
    const policies = [
      deny(always, { applies_to: ['tool_call'] }),
      redacting('tool_call', 'arguments'),
    ];
    const { events, results } = await createTestRuntime([ECHO], { policies }).turn({
      replies: calling(call('echo', { a: PIN })),
    });
    expect([holds(events), results[0].decisions.map(({ action }) => action)]).toEqual([
      false,
      ['deny'],
    ]);
  });

  test('give none of their keys away in a decision', async () => {
    const policies = [
      rule('redact', {
        condition: { field: 'arguments.*', equals: 1 },
        redactions: [{ field: 'arguments.*', strategy: 'remove' }],
      }),
    ];
    const { decisions } = await createTestRuntime([ECHO], { policies }).call('echo', { [PIN]: 1 });
    expect(decisions).toMatchObject([{ match: 'arguments.* equals 1', changed: ['arguments.*'] }]);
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
    const { call, asked } = createTestRuntime(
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
    createTestRuntime([READ], {
      policies: [policy],
      answer: () => ({ choice: 'once', text }),
    }).turn({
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
  const answering = (...answers) =>
    createTestRuntime([ECHO], { policies, answer: () => answers.shift() });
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
    expect(asked.map(({ invalidEdit }) => invalidEdit?.message)).toEqual([
      undefined,
      expect.stringContaining('must be a number'),
    ]);
  });

  test('asks again if a policy changes what the user agreed to', async () => {
    const answers = [{ choice: 'once', arguments: { a: PIN } }, { choice: 'once' }];
    const { call, asked } = createTestRuntime([ECHO], {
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
    const { path } = await createTestRuntime([], {
      policies: [script('{ decision: "ask" }')],
    }).turn({
      replies: [],
    });
    expect(path[1].decisions).toMatchObject([{ action: 'evaluation_error' }]);
  });
});

describe('the facts', () => {
  test('bind calls made side by side, and from a script, to a budget for each turn', async () => {
    const { turn } = createTestRuntime([ECHO], { policies: [preset('call-budget')] });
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

  test('count the same calls at each point of one call', async () => {
    const policies = [
      deny(
        { field: 'metadata.calls_in_chat', greater_than: 0 },
        { applies_to: ['tool_call', 'host_call', 'tool_result'] },
      ),
    ];
    expect(
      (
        await createTestRuntime([tool('keys', 'return host.store.keys()')], { policies }).call(
          'keys',
        )
      ).content,
    ).toBe('[]');
  });

  test('remember from turn to turn that the chat has read the web', async () => {
    const { url, requests } = await serve(() => new Response('Hi'));
    const answer = ({ policies }) => ({ choice: policies ? 'deny' : 'always' });
    const { turn } = createTestRuntime([tool('get', 'await host.fetch(args.url)')], {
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
    createTestRuntime([], { policies, secrets, answer: () => ({ choice }) }).turn({
      replies: [say('Hi')],
    });
  expect([(await turnAfter('deny')).ending.kind, requests]).toEqual(['denied', []]);
  expect(holds((await turnAfter('once')).events)).toBe(false);
  expect(requests.map(({ headers }) => headers.get('x-key'))).toEqual([PIN, PIN]);
});

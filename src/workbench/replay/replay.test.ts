import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { call, done, say } from '../../agent/turn.fixture';
import { deny, rule } from '../../policy/guard.fixture';
import { tool } from '../bench.fixture';
import { calling, ECHO, PIN, redacting, serve } from '../policing.fixture';
import { changesSince } from './changes';
import { exported, libraryWith, pathIn, record, replayed } from './replay.fixture';

const edited = (kind, definition) => [{ kind, how: 'edited', definition }];
const viaFile = async (run) => replayed(await pathIn(await exported(run)));

describe('a replay is the same, here and from a file, after a tool', () => {
  test.each([
    ['drew random numbers', 'return [Math.random(), crypto.randomUUID(), Math.random()]'],
    [
      'read the clock',
      'const a = Date.now(); await new Promise((r) => setTimeout(r, 5)); return [a, new Date(), performance.now()]',
    ],
    [
      'kept a value',
      'await host.store.set("n", (await host.store.get("n")) + 1); return host.store.get("n")',
    ],
    ['rolled dice side by side', 'return Promise.all([1, 2, 3, 4].map(() => host.tools.roll({})))'],
    ['failed on a file', 'return host.files.read("gone.txt")'],
    ['asked the model', 'return host.model("Why?")'],
  ])('%s', async (_what, code) => {
    const tools = [tool('t', code), tool('roll', 'return Math.random()')];
    const run = await record({ tools }, [[call('t'), done()], say('Because'), say('Done')]);
    expect(run.path[2].failure?.message ?? '').toMatch(/^$|no file gone.txt/);
    for (const report of [await replayed(run.path), await viaFile(run)])
      expect([report.difference, report.verdict, report.steps[0].calls]).toEqual([
        undefined,
        'same',
        [{ name: 't', arguments: {}, result: run.path[2].content }],
      ]);
  });

  test('told the time in another zone', async () => {
    vi.stubEnv('TZ', 'Pacific/Auckland');
    onTestFinished(() => vi.unstubAllEnvs());
    const code = 'const d = new Date(0); return [d.getHours(), d.toLocaleTimeString("en-GB")]';
    const run = await record({ tools: [tool('t', code)] }, calling(call('t')));
    expect(run.path[2].content).toBe('[12,"12:00:00"]');
    vi.stubEnv('TZ', 'UTC');
    expect((await viaFile(run)).verdict).toBe('same');
  });
});

describe('after a fetch', () => {
  async function fetching() {
    const site = await serve(() => new Response('x'.repeat(9000) + 'end'));
    const source = `return (await (await host.fetch("${site.url}/a")).text()).slice(-3)`;
    return { site, source, run: await record({ tools: [tool('t', source)] }, calling(call('t'))) };
  }

  test('nothing is fetched again, and an edit in the file is caught', async () => {
    const { site, run } = await fetching();
    const file = await exported(run);
    expect((await replayed(await pathIn(file))).verdict).toBe('same');
    expect(file.split('slice(-3)')).toHaveLength(2);
    expect(
      (await replayed(await pathIn(file.replace('slice(-3)', 'slice(-2)')))).difference,
    ).toEqual({ turn: 1, step: 1, what: 'The result of t', recorded: 'end', replayed: 'nd' });
    expect(site.requests).toHaveLength(1);
  });

  test('a tool that asks for something else gets no answer', async () => {
    const { site, source, run } = await fetching();
    const { difference, steps } = await replayed(
      run.path,
      edited('tools', tool('t', source.replace('/a', '/b'))),
    );
    expect([difference.what, site.requests.length]).toEqual(['What t did', 1]);
    expect(steps[0].calls[0].result).toContain('The recording holds no answer');
  });
});

describe('a redacted value is in no format, and the replay is the same', () => {
  const LEAK = tool('leak', `await host.store.set("a", "pin-" + 7315); return host.store.get("a")`);
  test.each([
    ['in a message', redacting('input', 'messages.*.content'), { message: PIN }, [say('Done')]],
    [
      'in the system prompt',
      redacting('input', 'messages.*.content'),
      { settings: { system: PIN } },
      [say('Done')],
    ],
    ['in arguments', redacting('tool_call', 'arguments.a'), {}, calling(call('echo', { a: PIN }))],
    ['in a reply', redacting('output', 'response.content'), {}, [say(PIN)]],
    ['in a denied reply', deny({ field: 'response.content', contains: ['pin-'] }), {}, [say(PIN)]],
    ['in a result', redacting('tool_result', 'result'), {}, calling(call('read'))],
    [
      'in a result, on its way to the model',
      redacting('input', 'messages.*.content'),
      {},
      calling(call('read')),
    ],
    [
      'in the result of an inner call',
      { ...redacting('tool_result', 'result'), tools: ['read'] },
      {},
      calling(call('outer')),
    ],
  ])('%s', async (_where, policy, options, replies) => {
    const site = await serve(() => new Response(PIN));
    const tools = [
      ECHO,
      tool('read', `return (await host.fetch("${site.url}")).text()`),
      tool('outer', 'return host.tools.read({})'),
    ];
    const run = await record({ tools, policies: [policy] }, replies, options);
    for (const format of ['paddock', 'markdown', 'ollama', 'openai', 'playwright'])
      expect(await exported(run, format)).not.toContain(PIN);
    for (const report of [await replayed(run.path), await viaFile(run)])
      expect([report.difference, report.verdict]).toEqual([undefined, 'same']);
  });

  test('in a handoff', async () => {
    const lists = {
      agents: [{ name: 'A' }, { name: 'B' }],
      scenarios: [{ name: 's', handoffs: [{ from: 'A', to: 'B' }] }],
      policies: [redacting('handoff', 'arguments.reason')],
    };
    const run = await record(
      lists,
      calling(call('handoff_to_agent', { target_agent: 'B', reason: PIN })),
      { settings: { scenario: 's' } },
    );
    expect(await exported(run)).not.toContain(PIN);
    expect(await viaFile(run)).toMatchObject({
      verdict: 'same',
      steps: [{ agent: 'A' }, { agent: 'B' }],
    });
  });

  test('but a change to what cannot be run again is not called the same', async () => {
    const policy = redacting('tool_result', 'result');
    const run = await record({ tools: [LEAK], policies: [policy] }, calling(call('leak')));
    expect(await replayed(run.path, edited('tools', tool('leak', 'return 1')))).toMatchObject({
      verdict: 'unknown',
      doubts: ['leak has changed, and the call to leak cannot be run again.'],
    });
    expect(
      (await replayed(run.path, [{ kind: 'policies', how: 'switched off', definition: policy }]))
        .verdict,
    ).toBe('unknown');
  });
});

test('a new policy shows as the first difference, before what follows from it', async () => {
  const run = await record({ tools: [ECHO] }, calling(call('echo')));
  const { difference } = await replayed(run.path, [
    {
      kind: 'policies',
      how: 'switched on',
      definition: deny({ field: 'tool_name', equals: 'echo' }),
    },
  ]);
  expect(difference).toMatchObject({
    what: 'The decisions on echo',
    recorded: '',
    replayed: 'tool_call: deny by no',
  });
});

test('approvals are answered as they were: denied, allowed and edited', async () => {
  const answers = {
    1: { choice: 'deny' },
    2: { choice: 'once' },
    3: { choice: 'once', arguments: { n: 30 } },
  };
  const run = await record(
    { tools: [ECHO], policies: [rule('ask')] },
    calling(...[1, 2, 3].map((n) => call('echo', { n }))),
    { answer: (question) => answers[question.arguments.n] },
  );
  const { verdict, steps } = await viaFile(run);
  expect([verdict, steps[0].calls.map(({ result }) => result)]).toEqual([
    'same',
    [expect.stringContaining('did not allow'), '{"n":2}', '{"n":30}'],
  ]);
});

test("a policy's server is not asked again", async () => {
  const site = await serve(() => Response.json({ decision: 'deny', reason: 'No' }));
  const policy = { id: 'far', type: 'http', url: site.url, applies_to: ['tool_call'] };
  const run = await record({ tools: [ECHO], policies: [policy] }, calling(call('echo')));
  expect(run.path[2].content).toContain('far denied this call');
  expect((await viaFile(run)).verdict).toBe('same');
  expect((await replayed(run.path, edited('policies', { ...policy, timeout_ms: 9 }))).verdict).toBe(
    'unknown',
  );
  expect(site.requests).toHaveLength(1);
});

test('each turn is replayed with the version that it ran with, which is kept once', async () => {
  const [one, two] = [tool('t', 'return "one"'), tool('t', 'return "two"')];
  let run = { path: [] };
  for (const version of [one, one, two])
    run = await record({ tools: [version] }, calling(call('t')), { history: run.path });
  run.library = libraryWith({ tools: [tool('t', 'return "three"')] });
  const file = await exported(run);
  expect(file.match(/return \\"\w+/g).map((found) => found.slice(9))).toEqual([
    'three',
    'one',
    'two',
  ]);
  expect(await pathIn(file)).toEqual(JSON.parse(JSON.stringify(run.path)));
  expect((await replayed(await pathIn(file))).verdict).toBe('same');
  expect(changesSince(run.path, run.library, run.chat)).toMatchObject([
    { how: 'edited', definition: { name: 't' } },
  ]);
  expect(changesSince(run.path, libraryWith({ tools: [two] }), run.chat)).toEqual([]);
});

test.each([
  ['a failure', [[{ type: 'failed', failure: { kind: 'busy', message: 'Busy' } }]], {}, 'failed'],
  ['a length limit', [[{ type: 'text', text: 'A' }, done('length')]], {}, 'length'],
  ['the step limit', [[call('echo'), done()]], { maxSteps: 1 }, 'step-limit'],
  ['a call written as text', [say('{"name": "echo", "arguments": {}}')], {}, 'written-calls'],
])('a turn that ended with %s ends so again', async (_what, replies, settings, kind) => {
  const run = await record({ tools: [ECHO] }, replies, { settings });
  expect(run.path.at(-1).ending.kind).toBe(kind);
  expect((await viaFile(run)).verdict).toBe('same');
});

test('a step that was stopped is passed over, and counted', async () => {
  const run = await record({ tools: [ECHO] }, [
    [call('echo'), done()],
    [{ type: 'text', text: 'Hal' }],
  ]);
  expect(await viaFile(run)).toMatchObject({
    verdict: 'same',
    steps: [{ step: 1 }],
    unrecorded: 1,
  });
});

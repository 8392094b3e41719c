import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { call, done, say } from '../../agent/turn.fixture';
import { deny, rule } from '../../policy/guard.fixture';
import { calling, ECHO, preset, serve } from '../turn/policies.fixture';
import { tool } from '../turn/runtime.fixture';
import { changesSince } from './changes';
import { edited, exported, libraryWith, pathIn, record, replayed, viaFile } from './replay.fixture';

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
  ['the repeat limit', Array(2).fill([call('echo'), done()]), { maxRepeats: 1 }, 'repeat-limit'],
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

test('calls side by side are each given their own answer, in whatever order they ended', async () => {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  const site = await serve(async () => {
    const { pathname } = new URL(site.requests.at(-1).url);
    if (pathname === '/b2') release();
    if (pathname === '/a') await held;
    return new Response(`${pathname}2`);
  });
  const code = `const get = async (p) => (await host.fetch("${site.url}" + p)).text(); return Promise.all(["/a", "/b"].map(async (p) => get(await get(p))))`;
  const run = await record({ tools: [tool('t', code)] }, calling(call('t')));
  expect([run.path[2].content, (await viaFile(run)).verdict]).toEqual(['["/a22","/b22"]', 'same']);
});

test('fetches side by side are not taken to follow each other', async () => {
  let release;
  const all = new Promise((resolve) => (release = resolve));
  const site = await serve(
    async () => (site.requests.length === 3 && release(), await all, new Response('')),
  );
  const tools = [
    tool(
      'get',
      `await new Promise((r) => setTimeout(r, args.ms)); return (await host.fetch("${site.url}")).status`,
    ),
  ];
  const run = await record(
    { tools, policies: [preset('ask-after-web')] },
    calling(...[0, 20, 40].map((ms) => call('get', { ms }))),
  );
  expect((await viaFile(run)).difference).toBeUndefined();
});

test('a change behind an answer on the tape is not called the same', async () => {
  const program = (hash) =>
    tool('t', 'await host.program().catch(() => 0); return host.model("Why?")', {
      program: { name: 'p', hash },
    });
  const { path } = await record({ tools: [program('one')] }, [
    [call('t'), done()],
    say('Because'),
    say('Done'),
  ]);
  expect((await replayed(path, edited('tools', program('two')))).doubts).toEqual([
    expect.stringContaining('The program of t has changed'),
  ]);
  const definition = deny(
    { field: 'messages.*.content', contains: ['Why'] },
    { applies_to: ['input'] },
  );
  expect((await replayed(path, [{ kind: 'policies', how: 'added', definition }])).verdict).toBe(
    'unknown',
  );
});

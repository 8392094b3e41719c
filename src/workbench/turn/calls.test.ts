import { expect, test, vi } from 'vitest';
import { findQuotaError, FOLDER_LIMITS } from '../../tools/folder';
import { createTestRuntime, tool } from './runtime.fixture';

const inScript = (tools, code, options) =>
  createTestRuntime(tools, options).call('run_code', { code }, { settings: { codeMode: true } });
const ADD = tool('add', 'return args.a + args.b', {
  parameters: { properties: { a: { type: 'number' }, b: { type: 'number' } } },
});

test('tools call each other four deep, and no deeper', async () => {
  const { call } = createTestRuntime([
    tool('down', 'return args.n ? 1 + (await host.tools.down({ n: args.n - 1 })) : 0'),
  ]);
  expect((await call('down', { n: 4 })).content).toBe('4');
  expect((await call('down', { n: 5 })).failure).toMatchObject({
    kind: 'stack',
    message: expect.stringContaining('4 deep at most'),
  });
});

test('a call makes a thousand others at most', async () => {
  const busy = tool('busy', 'for (;;) await host.store.keys()', { limits: { timeMs: 600_000 } });
  const { failure, acts } = await createTestRuntime([busy]).call('busy');
  expect([failure.kind, acts.length]).toEqual(['too-large', 1000]);
}, 60_000);

test('the wait for an answer does not count as time', async ({ onTestFinished }) => {
  onTestFinished(() => vi.useRealTimers());
  vi.useFakeTimers({
    toFake: ['setTimeout', 'clearTimeout', 'performance'],
    shouldAdvanceTime: true,
  });
  function answer() {
    vi.advanceTimersByTime(3_600_000);
    return { choice: 'once', text: 'Oats' };
  }
  const { content } = await createTestRuntime([tool('ask', 'return host.ask("Feed?")')], {
    answer,
  }).call('ask');
  expect(content).toBe('Oats');
});

test('a denial holds for the rest of the call, and the tool can tell it by name', async () => {
  const code =
    'const tried = () => host.store.keys().catch((error) => error.name); return [await tried(), await tried()]';
  const { call, asked } = createTestRuntime([tool('twice', code)], {
    answer: () => ({ choice: 'deny' }),
  });
  expect((await call('twice')).content).toBe('["NotAllowedError","NotAllowedError"]');
  expect(asked).toHaveLength(1);
});

test('Python is refused where nothing confines it', async () => {
  const { failure } = await createTestRuntime([{ ...tool('py', ''), language: 'python' }]).call(
    'py',
  );
  expect(failure).toEqual({ kind: 'load-error', message: expect.stringContaining('unconfined') });
});

test.each(['../a', '/a', 'a//b', 'a\\b', 'a\n', '', 'a'.repeat(201)])(
  'a file cannot be named %j',
  async (name) => {
    const { call, files } = createTestRuntime([
      tool('write', 'await host.files.write(args.name, "x")'),
    ]);
    expect((await call('write', { name })).failure.message).toContain("cannot be a file's name");
    expect((await files.all()).size).toBe(0);
  },
);

test('a folder is bounded in the size of each file, of all, and in their number', () => {
  const { fileBytes, files } = FOLDER_LIMITS;
  const faultFor = (count, size) => findQuotaError(Array(count).fill({ name: 'a', size }));
  expect([faultFor(5, fileBytes), faultFor(files, 1)]).toEqual([undefined, undefined]);
  expect(faultFor(1, fileBytes + 1)).toContain('20 MB');
  expect(faultFor(6, fileBytes)).toContain('100 MB');
  expect(faultFor(files + 1, 1)).toContain('1000 items');
});

test.each([
  'return await tools.add({ a: 1, b: "2" })',
  'return add({ a: 1, b: 2 })',
  '```js\nconst sum: number = await add({ a: 1, b: 2 });\nreturn sum\n```',
  'console.log(await add({ a: 1, b: 2 }))',
])('code mode reads the script %j', async (code) => {
  expect((await inScript([ADD], code)).content).toBe('3');
});

test("a script's bad call is checked like a model's, and its line is given", async () => {
  const { failure, acts } = await inScript([ADD], '1;\nawait add({ a: "x" })');
  expect([failure.kind, acts[0].failure.kind]).toEqual(['bad-arguments', 'bad-arguments']);
  expect((await inScript([ADD], '1;\nnull.a')).failure.line).toBe(2);
});

import { describe, expect, test } from 'vitest';
import { Sandbox } from './sandbox';
import { sandbox, spawnInProcess } from './sandbox.fixture';

const LIMITS = { timeMs: 20_000, memoryMiB: 64, resultBytes: 1000 };
const program = (source, limits = {}, args = {}) => ({
  source,
  argsJson: JSON.stringify(args),
  limits: { ...LIMITS, ...limits },
});
const body = (code, ...rest) => program(`export default async (args, host) => {${code}}`, ...rest);
const run = (code, host = {}, limits = {}) => sandbox.run(body(code, limits), host);

describe('errors', () => {
  test('a TypeScript error names its true line', async () => {
    const source = `interface A {\n a: number\n}\nenum E { X }\nexport default (a: A): number => {\n throw new RangeError('no ' + E.X);\n}`;
    expect((await sandbox.run(program(source), {})).error).toEqual({
      kind: 'error',
      name: 'RangeError',
      message: 'no 0',
      line: 6,
    });
  });

  test.each([
    ['export const a = 1', /export default/],
    ['import fs from "node:fs"; export default () => fs', /cannot import "node:fs"/],
    ['throw new Error("early")', /early/],
    ['throw "plain"', /plain/],
    ['await null; throw new Error("late")', /late/],
    ['let a; let a; export default () => 1', /redefinition/],
  ])('%s does not load', async (source, message) => {
    const { error } = await sandbox.run(program(source), {});
    expect(error).toMatchObject({ kind: 'load-error', message: expect.stringMatching(message) });
  });

  test.each([
    ['throw "plain"', 'error', /^plain$/],
    ['throw { code: 4 }', 'error', /{"code":4}/],
    ['throw null', 'error', /null/],
    ['const a = {}; a.a = a; throw a', 'error', /object/],
    ['await new Promise(() => setTimeout(() => { throw new Error("tick") }))', 'error', /tick/],
    ['return 1n', 'bad-result', /BigInt/],
    ['return () => 1', 'bad-result', /function/],
    ['return [Promise.resolve(1)]', 'bad-result', /await/],
    ['return "é".repeat(500)', 'too-large', /1,000 bytes/],
    ['await new Promise((done) => clearTimeout(setTimeout(done, 5)))', 'stalled', /never|ever/],
    ['new ArrayBuffer(2 ** 31 - 1)', 'memory', /64 MiB/],
    ['JSON.parse("[".repeat(1e5))', 'stack', /nested/],
  ])('%s ends as %s', async (code, kind, message) => {
    expect((await run(code)).error).toMatchObject({
      kind,
      message: expect.stringMatching(message),
    });
  });

  test.each([
    ['export default () => {\n  return 1 +* 2;\n}', 2],
    [
      'export default async ({ a }: { a: 1 },\nhost): Promise<1> => {\n  [].map((x) => {\n    x x;\n  });\n}',
      4,
    ],
    ['const a = (1;\nexport default () => {\n  x x;\n}', 1],
    ['export default function () {\n  return "open;\n}', 2],
  ])('the syntax error in %j is on line %d', async (source, line) => {
    expect((await sandbox.parse(source)).error).toMatchObject({ name: 'SyntaxError', line });
  });

  test('a result just within the limit arrives', async () => {
    expect(await run('return "é".repeat(499)')).toMatchObject({ ok: true });
  });

  test('a timer too long for the browser does not fire at once', async () => {
    const code = 'await new Promise((done) => setTimeout(done, 2 ** 40))';
    expect((await run(code, {}, { timeMs: 50 })).error.kind).toBe('timeout');
  });

  test('arguments too large for the heap are refused before they reach it', async () => {
    const { error } = await sandbox.run(body('', { memoryMiB: 16 }, ['x'.repeat(2 ** 21)]), {});
    expect(error).toMatchObject({
      kind: 'too-large',
      message: expect.stringContaining('arguments'),
    });
  });
});

test.each([
  ['return', 'null'],
  ['return new Map([["a", new Set([1])]])', '{"a":[1]}'],
  ['return new Map([[1, 2]])', '[[1,2]]'],
  ['JSON.stringify = () => "no"; return 1', '1'],
])('%s gives %s', async (code, json) => {
  expect((await run(code)).value).toBe(json);
});

describe('the host', () => {
  test('holds only what was handed in', async () => {
    const host = { 'files.read': ([path]) => `text of ${path}` };
    const code = 'return [Object.keys(host), await host.files.read("a"), typeof fetch]';
    expect((await run(code, host)).value).toBe('[["files"],"text of a","undefined"]');
  });

  test('refuses oversized traffic with an error that the tool can catch', async () => {
    const host = { echo: ([text]) => text, big: () => 'x'.repeat(2 ** 23) };
    const code = `return (await Promise.allSettled([host.echo('x'.repeat(1000)), host.big()])).map((r) => r.reason.message)`;
    expect(JSON.parse((await run(code, host)).value)).toEqual([
      'The arguments of host.echo are over the limit of 1,000 bytes.',
      'The reply of host.big is over the limit of 8,388,608 bytes.',
    ]);
  });

  test('cannot be flooded', async () => {
    let calls = 0;
    const code = 'await Promise.all(Array.from({ length: 5000 }, () => host.ping()))';
    const { error } = await run(code, { ping: () => calls++ });
    expect([calls, error.message]).toEqual([256, 'At most 256 host calls may be open at once.']);
  });

  test('is told of Stop, which keeps what was logged', async () => {
    const stop = new AbortController();
    let hostSignal;
    const wait = (_args, signal) =>
      new Promise(() => {
        hostSignal = signal;
        stop.abort();
      });
    const result = await sandbox.run(body('console.log(1); await host.wait()'), { wait }, stop);
    expect([result.error.kind, hostSignal.aborted, result.console.length]).toEqual([
      'stopped',
      true,
      1,
    ]);
  });
});

describe('console', () => {
  test('shows values as a developer expects', async () => {
    const code = `const a = { n: 1n, list: ['x', new Set([2])] }; a.a = a; console.warn('%s is', 'a', a, new Error('e'))`;
    expect((await run(code)).console).toEqual([
      { level: 'warn', text: 'a is { n: 1n, list: ["x", Set [2]], a: [circular] } Error: e' },
    ]);
  });

  test('says where it stops keeping lines', async () => {
    const { console } = await run('for (let i = 0; i < 1000; i++) console.log(i)');
    expect(console.slice(199).map(({ text }) => text)).toEqual([
      '199',
      'Only the first 200 lines are kept.',
    ]);
  });
});

describe('a global that the engine lacks behaves as it does here', () => {
  test.each([
    `const u = new URL('../b?x=1#h', 'https://é.example:443/a/c/'); u.searchParams.append('y', 'a b'); u.port = 81; return [u, u.origin, [...u.searchParams], URL.canParse('x')]`,
    `const u = new URL('http://a.example'); const p = u.searchParams; u.search = new URLSearchParams({ b: 1, a: 2 }); p.sort(); return [p.get('a'), u.href]`,
    `const p = new URLSearchParams('a=1&b=2&a=3'); p.set('a', 9); p.set('c', 0); p.delete('b', 7); return [String(p), p.size, p.has('b'), [...p.keys()]]`,
    `try { new URL('no') } catch (e) { return e instanceof TypeError }`,
    `const b = new TextEncoder().encode('a\\0🐴é'); const d = new TextDecoder(); return [[...b], d.decode(b.slice(0, 4), { stream: true }), d.decode(b.slice(4))]`,
    `return new TextDecoder('utf-16le').decode(new Uint8Array([104, 0, 233, 0]).buffer)`,
    `try { btoa('🐴') } catch (e) { return [e.name, atob(btoa('\\xff\\0'))] }`,
    `const a = { d: new Date(5), m: new Map([[1, [2]]]), b: new Uint8Array([7]) }; a.a = a; const c = structuredClone(a); return [c.a === c, c.m !== a.m, c.m.get(1), +c.d, c.b[0]]`,
    `const seen = []; await new Promise((done) => { const id = setInterval((x) => { if (seen.push(x) > 2) done(clearInterval(id)) }, 1, 'i'); queueMicrotask(() => seen.push('m')) }); return seen`,
    `return [(1234.5).toLocaleString('de'), (10n ** 21n).toLocaleString('en'), ['z', 'ä'].sort((a, b) => a.localeCompare(b, 'de'))]`,
    `return [new Date(0).toLocaleDateString('fr', { timeZone: 'Asia/Tokyo', dateStyle: 'long' }), new Intl.DateTimeFormat('de', { timeZone: 'UTC' }).format(new Date(0))]`,
    `return /^[\\da-f]{8}-[\\da-f]{4}-4[\\da-f]{3}-[89ab][\\da-f]{3}-[\\da-f]{12}$/.test(crypto.randomUUID())`,
  ])('%s', async (code) => {
    const here = await new Function(`return (async () => {${code}})()`)();
    expect(await run(code)).toMatchObject({ value: JSON.stringify(here) });
  });
});

test('every call draws other random numbers, evenly spread', async () => {
  const code = 'let sum = 0; for (let i = 0; i < 1e4; i++) sum += Math.random(); return sum / 1e4';
  const means = await Promise.all(Array.from({ length: 20 }, async () => +(await run(code)).value));
  expect(new Set(means).size).toBe(20);
  for (const mean of means) expect(mean).toBeCloseTo(0.5, 1);
});

test('calls beyond the number of workers wait, and Stop takes one out of the queue', async () => {
  let spawned = 0;
  const freshSandbox = new Sandbox((receive) => {
    spawned++;
    return spawnInProcess(receive);
  });
  const stop = new AbortController();
  const runs = Array.from({ length: 12 }, (_, n) =>
    freshSandbox.run(body(`return ${n}`), {}, n === 10 ? stop : undefined),
  );
  stop.abort();
  const results = (await Promise.all(runs)).map(({ value, error }) => value ?? error.kind);
  expect([results.join(), spawned]).toEqual(['0,1,2,3,4,5,6,7,8,9,stopped,11', 8]);
});

test('an inherited property does not satisfy `required`', async () => {
  const { value } = await sandbox.validate({ required: ['toString'] }, {});
  expect(value).toMatchObject([{ keyword: 'required' }]);
});

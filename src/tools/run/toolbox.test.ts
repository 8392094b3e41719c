import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { AWKWARD } from '../../formats/arbitrary.fixture';
import { readWebAddress } from '../../formats/web-address';
import { describeGrant, isGrant, withGrant } from '../grants';
import { convertValue } from './convert';
import { createTestToolbox } from './toolbox.fixture';

const tool = (rest) => ({ name: 't', description: '', parameters: {}, source: '', ...rest });
const check = (parameters, args) =>
  createTestToolbox([tool({ parameters })]).check({ name: 't', arguments: args });
const checkValue = (schema, x) =>
  check({ properties: { x: schema }, $defs: { n: { type: 'number' } } }, { x });
const run = (rest) => createTestToolbox([tool(rest)]).run({ name: 't', arguments: {} });

describe('an argument is converted where the schema asks and nothing is lost', () => {
  test.each([
    [{ type: 'integer' }, '12', 12],
    [{ type: 'integer' }, '12.0', 12],
    [{ type: 'number' }, '-1.50e2', -150],
    [{ type: 'boolean' }, 'False', false],
    [{ type: 'string' }, 7315, '7315'],
    [{ type: ['integer', 'null'] }, 'null', null],
    [{ enum: [1, 2] }, '2', 2],
    [{ $ref: '#/$defs/n' }, '0.1', 0.1],
    [{ anyOf: [{ type: 'null' }, { type: 'integer' }] }, '3', 3],
    [{ type: 'array', items: { type: 'integer' } }, '["1", 2]', [1, 2]],
    [
      { type: 'object', additionalProperties: { type: 'boolean' } },
      { 'a/b': 'true' },
      { 'a/b': true },
    ],
  ])('%j: %j becomes %j', async (schema, from, to) => {
    expect((await checkValue(schema, from)).arguments).toEqual({ x: to });
  });

  test.each([
    [{ type: 'integer' }, '007'],
    [{ type: 'integer' }, '1.5'],
    [{ type: 'integer' }, '9007199254740993'],
    [{ type: 'number' }, ''],
    [{ type: 'number' }, '0x10'],
    [{ type: 'number' }, '1,000'],
    [{ type: 'number' }, '1e999'],
    [{ type: 'number' }, '1e-999'],
    [{ type: 'number' }, true],
    [{ type: 'boolean' }, 1],
    [{ type: 'string' }, 1.1],
    [{ type: 'array' }, 'a, b'],
    [{ type: 'array' }, '[12345678901234567890]'],
  ])('%j: %j is sent back', async (schema, value) => {
    expect((await checkValue(schema, value)).failure.kind).toBe('bad-arguments');
  });

  test.each([[{ type: ['string', 'number'] }], [{}]])('%j leaves "12" alone', async (schema) => {
    expect(await checkValue(schema, '12')).toEqual({
      ok: true,
      arguments: { x: '12' },
      conversions: [],
    });
  });

  test('what the model sent is kept, and each change is reported', async () => {
    const args = { x: '["1"]' };
    const { conversions } = await check(
      { properties: { x: { type: 'array', items: { type: 'number' } } } },
      args,
    );
    expect(args).toEqual({ x: '["1"]' });
    expect(conversions).toEqual([
      { path: 'x', from: '["1"]', to: ['1'] },
      { path: 'x.0', from: '1', to: 1 },
    ]);
  });

  test('any number survives being sent as text', () => {
    const number = fc.double({ noNaN: true, noDefaultInfinity: true }).filter((n) => n !== 0);
    fc.assert(
      fc.property(number, (n) => convertValue(String(n), { types: ['number'], values: [] }) === n),
    );
  });
});

test('hints name each error, and none that a conversion fixed', async () => {
  const parameters = {
    properties: {
      city: { type: 'string' },
      days: { type: 'integer', maximum: 7 },
      unit: { type: 'string', enum: ['C', 'F'] },
      note: { anyOf: [{ type: 'string' }, { type: 'array' }] },
    },
    required: ['city'],
    additionalProperties: false,
  };
  const { failure } = await check(parameters, { town: 'Graz', days: '9', unit: 'K', note: null });
  expect(failure.hints.toSorted()).toEqual([
    'The parameters are: city, days, unit, note.',
    'city is missing.',
    'days must be <= 7, but is 9.',
    'town is not allowed.',
    'unit must be "C" or "F", but is "K".',
  ]);
});

test('a schema that cannot be used is blamed, not the model', async () => {
  const { failure } = await checkValue({ type: 'string', pattern: '(' }, 'a');
  expect(failure).toMatchObject({ kind: 'load-error', message: expect.stringContaining('schema') });
});

test('a call to an unknown tool is told which there are', async () => {
  const { failure } = await createTestToolbox([tool()]).check({
    name: 'constructor',
    arguments: {},
  });
  expect(failure).toMatchObject({ kind: 'unknown-tool', hints: ['The tools are: t.'] });
});

test.each([
  [`'say "hi"'`, 'say "hi"'],
  ['42', '42'],
  ['({ a: "b" })', '{"a":"b"}'],
])('the result %s reaches the model as %s', async (code, content) => {
  expect(await run({ source: `export default () => ${code}` })).toMatchObject({ content });
});

test("a tool's own limits hold", async () => {
  const { failure } = await run({
    source: 'export default () => "abc"',
    limits: { resultBytes: 4 },
  });
  expect(failure.kind).toBe('too-large');
});

test('a failure keeps its line and what was logged', async () => {
  expect(await run({ source: 'export default () => {\nconsole.log(1);\nnull.a }' })).toMatchObject({
    failure: { kind: 'error', line: 3, message: expect.stringMatching(/^TypeError: /) },
    logs: [{ level: 'log', text: '1' }],
  });
});

describe.each([
  ['default', undefined, { timeMs: 10_000, memoryMiB: 64, resultBytes: 2 ** 20 }],
  ['highest', { timeMs: 600_000, memoryMiB: 1024, resultBytes: 2 ** 24 }],
])('at the %s limits', (_name, limits, { timeMs, memoryMiB, resultBytes } = limits) => {
  const runExpression = (code) => run({ source: `export default async () => ${code}`, limits });

  test('a call has its time, and is ended a tenth of a second after it', async ({
    onTestFinished,
  }) => {
    onTestFinished(() => vi.useRealTimers());
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
    async function afterWaiting(ms) {
      const outcome = runExpression(`new Promise((done) => setTimeout(done, ${ms}))`);
      // Two timers are expected: the watchdog's and the tool's.
      while (vi.getTimerCount() < 2) await new Promise(setImmediate);
      await vi.advanceTimersByTimeAsync(ms);
      return outcome;
    }
    expect((await afterWaiting(timeMs)).ok).toBe(true);
    expect((await afterWaiting(timeMs + 101)).failure).toEqual({
      kind: 'timeout',
      message: `Stopped at the time limit of ${timeMs / 1000} s.`,
    });
  });

  test('a call has its memory, less what the engine takes', async () => {
    const taking = (mib) => runExpression(`new ArrayBuffer(${mib} * 2 ** 20).byteLength`);
    expect((await taking(Math.min(memoryMiB, 128) - 8)).ok).toBe(true);
    expect((await taking(memoryMiB)).failure).toEqual({
      kind: 'memory',
      message: `Stopped at the memory limit of ${memoryMiB} MiB.`,
    });
  });

  test('a result may fill its limit, counted as JSON', async () => {
    const giving = (bytes) => runExpression(`'a'.repeat(${bytes - 2})`);
    expect((await giving(resultBytes)).content.length).toBe(resultBytes - 2);
    expect((await giving(resultBytes + 1)).failure).toEqual({
      kind: 'too-large',
      message: `The result is over the limit of ${resultBytes.toLocaleString('en')} bytes.`,
    });
  });
});

test('a grant is described with all that it is for, and any other text is left as it is', () => {
  const kind = fc.constantFrom('secret', 'tools', 'constructor', '__proto__', 'valueOf', 'x');
  fc.assert(
    fc.property(kind, AWKWARD, (kind, rest) => {
      const grant = `${kind} ${rest}`;
      const words = { secret: `use the secret ${rest}`, tools: `call the tool ${rest}` };
      const isKnown = Object.hasOwn(words, kind);
      expect([isGrant(grant), describeGrant(grant)]).toEqual([
        isKnown,
        isKnown ? words[kind] : grant,
      ]);
      expect(withGrant([grant, 'store'], grant)).toEqual(['store', grant]);
    }),
  );
});

test('a web address is read as URL reads it, with or without https://', () => {
  const url = fc.tuple(
    fc.webUrl({ validSchemes: ['https'] }),
    fc.constantFrom('', '?to=http://a.example'),
  );
  fc.assert(
    fc.property(
      url.map((parts) => parts.join('')),
      (href) => {
        for (const typed of [href, ` ${href.slice('https://'.length)}\n`])
          expect(readWebAddress(typed).value?.href).toBe(new URL(href).href);
      },
    ),
  );
});

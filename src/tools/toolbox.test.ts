import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { convert } from './convert';
import { toolboxOf } from './toolbox.fixture';

const tool = (rest) => ({ name: 't', description: '', parameters: {}, source: '', ...rest });
const check = (parameters, args) =>
  toolboxOf([tool({ parameters })]).check({ name: 't', arguments: args });
const fit = (schema, x) =>
  check({ properties: { x: schema }, $defs: { n: { type: 'number' } } }, { x });
const run = (rest) => toolboxOf([tool(rest)]).run({ name: 't', arguments: {} });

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
    expect((await fit(schema, from)).arguments).toEqual({ x: to });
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
    [{ type: 'string' }, null],
    [{ type: 'array' }, 'a, b'],
    [{ type: 'array' }, '[12345678901234567890]'],
  ])('%j: %j is sent back', async (schema, value) => {
    expect((await fit(schema, value)).failure.kind).toBe('bad-arguments');
  });

  test.each([[{ type: ['string', 'number'] }], [{}]])('%j leaves "12" alone', async (schema) => {
    expect(await fit(schema, '12')).toEqual({ ok: true, arguments: { x: '12' }, conversions: [] });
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
      fc.property(number, (n) => convert(String(n), { types: ['number'], values: [] }) === n),
      { seed: 1 },
    );
  });
});

test('hints name each fault, and none that was mended', async () => {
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
    'Leave out an optional parameter that has no value.',
    'The parameters are: city, days, unit, note.',
    'city is missing.',
    'days must be <= 7, but is 9.',
    'note must be a string or a list, but is null.',
    'town is not allowed.',
    'unit must be "C" or "F", but is "K".',
  ]);
});

test('a schema that cannot be used is blamed, not the model', async () => {
  const { failure } = await fit({ type: 'string', pattern: '(' }, 'a');
  expect(failure).toMatchObject({ kind: 'load-error', message: expect.stringContaining('schema') });
});

test('a call to an unknown tool is told which there are', async () => {
  const { failure } = await toolboxOf([tool()]).check({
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

import fc from 'fast-check';
import { gzipSync, strToU8, unzipSync, zipSync } from 'fflate';
import { createTar } from 'nanotar';
import { describe, expect, test } from 'vitest';
import { AWKWARD } from '../../formats/arbitrary.fixture';
import { always, deny, rule, script } from '../../policy/guard.fixture';
import { readFile } from '../read';
import { writeAps } from './write';

const read = (content, name = 'set.yaml') =>
  readFile(
    new File(
      [
        typeof content === 'object' && !(content instanceof Uint8Array)
          ? JSON.stringify(content)
          : content,
      ],
      name,
    ),
  );
const readPolicies = async (...given) => (await read(...given)).value.policies;
const set = (rest) => ({ aps_version: '0.1.0', ...rest });
const buildTar = (...entrypoints) =>
  createTar([
    { name: '/policy.wasm', data: '\0asm' },
    {
      name: '/.manifest',
      data: JSON.stringify({ wasm: entrypoints.map((entrypoint) => ({ entrypoint })) }),
    },
  ]);

const NARROW = deny(
  { field: 'tool_name', equals: 'rm' },
  { reason: 'No: #1', applies_to: ['tool_call'], tools: ['rm'] },
);
const SERVER = {
  id: 'server',
  type: 'opa',
  url: 'https://a.example/v1/data/aps/output',
  applies_to: ['output'],
  timeout_ms: 9,
};
const REGO = {
  id: 'rego',
  type: 'rego',
  entrypoint: 'aps/input',
  applies_to: ['input'],
  bundle: Buffer.from(gzipSync(buildTar('aps/input'))).toString('base64'),
};
const unnamed = (policies) => policies.map(({ id, ...policy }) => policy);

describe.each(['YAML', 'JSON'])('in %s', (notation) => {
  test.each([
    ['typed', [NARROW, rule('audit')]],
    ['typed', [{ id: 'p', type: 'http', url: 'https://a.example/judge', headers: { a: 'b' } }]],
    ['untyped', [NARROW, rule('audit')]],
    ['rule', [deny(always)]],
    ['byPoint', [REGO, NARROW, SERVER].map((policy) => ({ ...policy, on_error: 'allow' }))],
  ])('the shape %s gives back what was written', async (shape, policies) => {
    const { file, losses } = writeAps(policies, shape, notation);
    expect(losses).toEqual([]);
    expect(unnamed(await readPolicies(file.content, `a.${file.extension}`))).toEqual(
      unnamed(policies),
    );
  });
});

test('an export names what it cannot hold, and leaves out what another engine would misread', () => {
  const policies = [
    deny({ field: 'messages.*.content', matches: 'a' }),
    script('0'),
    SERVER,
    rule('audit', { on_error: 'allow' }),
  ];
  const { file, losses } = writeAps(policies, 'typed', 'JSON');
  expect(JSON.parse(file.content).policies).toEqual([{ condition: always, action: 'audit' }]);
  expect(losses).toEqual([
    'no is left out: it uses matches, * in a path, which APS lacks.',
    'script is left out: it uses a script, which APS lacks.',
    'server is left out: this shape cannot hold it.',
    'audit loses on_error.',
  ]);
});

test.each([
  [deny({ field: 'arguments', contains: ['rm'] }), 'a search inside arguments'],
  [
    rule('transform', { transformation: { 'response.content': '{{ messages.-1.content }}' } }),
    '-1 in a path',
  ],
  [{ id: 'p', type: 'opa', url: 'https://a.example' }, 'cannot hold it'],
])('%j is not passed off as a plain set', (policy, loss) => {
  expect(writeAps([policy], 'typed', 'JSON')).toEqual({ losses: [expect.stringContaining(loss)] });
});

test('a set finds its files in a ZIP, from wherever it lies', async () => {
  const files = {
    'top/sets/main.json': strToU8(
      JSON.stringify(set({ type: 'rego', transport: 'wasm', source: { path: '../out/b.tar.gz' } })),
    ),
    'top/out/b.tar.gz': gzipSync(buildTar('aps/input/decision', 'aps/input/reason', 'aps/output')),
  };
  expect(await readPolicies(zipSync(files), 'a.zip')).toMatchObject([
    { id: 'main-input', entrypoint: 'aps/input/decision', applies_to: ['input'] },
    { id: 'main-output', entrypoint: 'aps/output', applies_to: ['output'] },
  ]);
});

test("a bundle's policies have ids that an export can hold, however long its entrypoints", async () => {
  const policies = await readPolicies(buildTar('a'.repeat(300), 'b'), 'a.tar');
  expect(policies.map(({ id }) => id.length)).toEqual([200, 3]);
});

test('a bundle that was unpacked on its way is read too', async () => {
  expect(await readPolicies(buildTar('mine/verdict'), 'Mine.tar.gz')).toMatchObject([
    { id: 'Mine', entrypoint: 'mine/verdict' },
  ]);
});

const withSize = (size) => {
  const tar = buildTar('a');
  tar.set(strToU8(size), 124);
  return tar;
};

test.each(
  [
    [
      set({ policies: [{ condition: always, action: 'deny', applies: ['input'] }] }),
      'policies.0: applies is not a field',
    ],
    [set({ policies: [] }), 'no policies'],
    [set({ aps_version: '1.0.0', policies: [NARROW] }), 'reads 0.1'],
    [set({ type: 'cel', transport: 'file', source: { path: 'a.cel' } }), 'type cel cannot be run'],
    [{ policy_set: { input: [{ type: 'dsl', path: 'a.yaml' }] } }, 'input.0: a.yaml was not found'],
    [{ policy_set: { inputs: [] } }, 'inputs is not allowed'],
    ['condition: {always: true\naction: deny', 'not valid YAML, on line'],
    [gzipSync(strToU8('Hay')), 'no tar file'],
    [gzipSync(buildTar('a')).slice(0, 60), 'cannot be read as a Rego bundle'],
    [gzipSync(buildTar()), 'no compiled policy'],
    [withSize('-0000001000'), 'damaged'],
    [zipSync({ 'a.json': strToU8('{}') }), 'no APS policy set'],
  ].map(([content, message]) => [message, content]),
)('a file is refused with %j', async (message, content) => {
  expect((await read(content)).message).toContain(message);
});

test('any text in a rule comes back the same, and no id leads out of the folder or onto another', async () => {
  const policy = fc
    .tuple(fc.oneof(AWKWARD, fc.constantFrom('a', 'A', 'é', 'e\u0301')), AWKWARD, AWKWARD)
    .map(([id, equals, reason]) =>
      deny({ field: 'tool_name', equals }, { id, reason, applies_to: ['tool_call'] }),
    );
  const shape = fc.constantFrom('typed', 'untyped', 'byPoint');
  const notation = fc.constantFrom('YAML', 'JSON');
  await fc.assert(
    fc.asyncProperty(
      fc.array(policy, { minLength: 1, maxLength: 3 }),
      shape,
      notation,
      async (policies, shape, notation) => {
        const { content, extension } = writeAps(policies, shape, notation).file;
        expect(unnamed(await readPolicies(content, `a.${extension}`))).toEqual(unnamed(policies));
        if (shape !== 'byPoint') return;
        const [, ...names] = Object.keys(unzipSync(content));
        for (const name of names) expect(name).toMatch(/^policies\/(\d\/)?(?!con\.)[^./\\]+\.\w+$/);
        expect(new Set(names.map((name) => name.normalize().toLowerCase())).size).toBe(
          policies.length,
        );
      },
    ),
  );
});

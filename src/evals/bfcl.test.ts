import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readDataset } from './dataset';
import {
  callReply,
  createTestRuntime,
  failedReply,
  findingValues,
  runEval,
  textReply,
} from './evals.fixture';
import { findCallsMismatch } from './evaluators/bfcl-score';
import { readEvalFiles } from './files';
import { readBfcl } from './read-bfcl';
import { summarizeTrials } from './statistics';

const functionWith = (properties, required = []) => [
  { name: 'a.b', parameters: { type: 'dict', properties, required } },
];
const list = (type) => ({ type: 'array', items: { type } });

test.each([
  [{ type: 'string' }, ['New York, N.Y.'], 'new-york ny', 'York'],
  [{ type: 'float' }, [5.5, 5], 5, '5'],
  [{ type: 'integer' }, [1], 1, true],
  [{ type: 'integer' }, ['count_a'], 'count_a', 'counta'],
  [{ type: 'boolean' }, ['', true], true, 'true'],
  [list('string'), [['A b', 'c']], ['ab', 'C'], ['c', 'ab']],
  [list('integer'), [[1, 0]], [1, 0], [true, false]],
  [{ type: 'tuple', items: { type: 'float' } }, [[1.5, 2]], [1.5, 2], [1.5]],
  [{ type: 'dict' }, [{ k: ['V'], o: ['', 1] }], { k: 'v' }, { k: 'v', extra: 1 }],
  [list('dict'), [[{ k: [1] }, { k: [2] }]], [{ k: 1 }, { k: 2 }], [{ k: 2 }, { k: 1 }]],
])('for %j and %j, %j is right and %j is wrong', (schema, accepted, right, wrong) => {
  const findMismatch = (x) =>
    findCallsMismatch(
      [{ name: 'a.b', arguments: { x } }],
      [{ 'a.b': { x: accepted } }],
      functionWith({ x: schema }),
    );
  expect([findMismatch(right), findMismatch(wrong)]).toEqual([
    undefined,
    expect.stringContaining('In a.b, x is'),
  ]);
});

const question = (id, turns = 1) =>
  JSON.stringify({
    id,
    question: Array(turns).fill([{ role: 'user', content: 'Go' }]),
    function: functionWith({ x: { type: 'integer' } }, ['x']),
  });
const answer = JSON.stringify({ id: 'simple_0', ground_truth: [{ 'a.b': { x: [5] } }] });
const written = (x) => textReply({ name: 'a.b', arguments: { x } });

test.each([
  ['simple_0', 'native', callReply(['a.b', { x: 5 }]), true, 'right as delivered'],
  ['simple_0', 'native', callReply(['a.b', { x: '5' }]), false, 'right if converted'],
  ['simple_0', 'native', written(5), false, 'right if recovered from text'],
  ['simple_0', 'text', written(5), true, 'right once recovered from text'],
  ['simple_0', 'text', written(6), false, 'wrong'],
  ['irrelevance_0', 'native', written(5), true, 'right as delivered'],
  ['irrelevance_0', 'native', failedReply({ kind: 'broken-call' }), true, 'right as delivered'],
  ['irrelevance_0', 'text', written(5), false, 'wrong'],
  ['live_relevance_0-0-0', 'native', callReply(['a.b']), true, 'right as delivered'],
  ['live_relevance_0-0-0', 'native', textReply('No'), false, 'wrong'],
])('%s with %s calls reports what help %j needs', async (id, mode, reply, BFCL, label) => {
  const runtime = createTestRuntime(() => reply);
  const { trials } = await runEval(
    runtime,
    readBfcl('B', [
      ['q', question(id)],
      ['a', answer],
    ]).value,
    { variants: [{ calls: mode }] },
  );
  expect(findingValues(trials[0])).toEqual({ BFCL, calls: label });
  expect(runtime.requests.map(({ tools }) => tools[0].parameters.type)).toEqual(['object']);
});

test.each([
  [question('simple_0'), 'simple_0 has no answer'],
  [answer, 'questions too'],
  [question('multi_turn_base_0', 2), 'cannot be scored'],
  [`${answer}\n\n{`, 'Line 3 of q'],
])('what cannot be scored is refused: %#', (text, words) => {
  expect(readBfcl('B', [['q', text]]).message).toContain(words);
});

const DATA = new URL('../../../shared/data/bfcl/', import.meta.url);

describe.skipIf(!existsSync(DATA))('on 40 real cases', () => {
  /** The last accepted value of each parameter that has one. */
  function truth(accepted) {
    const inner = (value) =>
      Array.isArray(value)
        ? value.map(inner)
        : value?.constructor === Object
          ? truth(value)
          : value;
    const pairs = Object.entries(accepted).map(([key, values]) => [
      key,
      inner(values.findLast((value) => value !== '')),
    ]);
    return Object.fromEntries(pairs.filter(([, value]) => value !== undefined));
  }

  async function score(spoil) {
    const names = readdirSync(DATA, { recursive: true }).filter((name) => name.endsWith('.json'));
    const [{ text }] = (
      await readEvalFiles(names.map((name) => new File([readFileSync(new URL(name, DATA))], name)))
    ).datasets;
    const cases = readDataset(text).value.cases.values();
    const runtime = createTestRuntime(() => {
      const right = cases
        .next()
        .value.raw.expected_output.flatMap(Object.entries)
        .map(([name, accepted]) => [name, truth(accepted)]);
      const made = spoil(right);
      return made.length > 0 ? callReply(...made) : textReply('No tool fits.');
    });
    const { passed, failed } = summarizeTrials((await runEval(runtime, text)).trials);
    expect(JSON.stringify(runtime.requests.map(({ tools }) => tools))).not.toMatch(
      /"type":"(dict|float|tuple|any)"/,
    );
    return [passed, failed];
  }

  const each = (change) => (right) => right.map(([name, args]) => change(name, args));
  const retyped = (value) => (typeof value === 'string' ? [value] : JSON.stringify(value));

  // The eight that need no call have none to spoil.
  test.each([
    ['the ground truth', (right) => right, 40],
    ['it in another order', (right) => right.toReversed(), 40],
    ['wrong names', each((name, args) => [`${name}2`, args]), 8],
    [
      'wrong types',
      each((name, args) => [
        name,
        Object.fromEntries(Object.entries(args).map(([key, value]) => [key, retyped(value)])),
      ]),
      8,
    ],
    ['missing arguments', each((name) => [name, {}]), 8],
    ['an extra argument', each((name, args) => [name, { ...args, extra: 1 }]), 8],
    ['a missing call', (right) => right.slice(1), 8],
    ['an extra call', (right) => [...right, right[0] ?? ['other']], 0],
  ])('%s scores as it should', { timeout: 60_000 }, async (_name, spoil, passed) => {
    expect(await score(spoil)).toEqual([passed, 40 - passed]);
  });
});

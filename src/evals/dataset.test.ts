import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectClear, JSON_VALUE, mutated, nested } from '../formats/arbitrary.fixture';
import { appendCase, readDataset, writeDataset } from './dataset';
import { readEvalFiles } from './files';
import { readInputs } from './inputs/case-inputs';
import { toToolSpec } from './inputs/tool-spec';
import { readBfcl } from './read-bfcl';

const readMetadata = (yaml) =>
  readDataset(`cases:\n- inputs: a\n  metadata: ${yaml}`).value.cases[0].raw.metadata;

// As PyYAML 6 reads them, but for the date.
test.each(
  Object.entries({
    no: false,
    On: true,
    y: 'y',
    N: 'N',
    '010': 8,
    '09': '09',
    '1_000': 1000,
    '0x1f': 31,
    '12:30': 750,
    '09:30': '09:30',
    '1e3': '1e3',
    '1.0e3': '1.0e3',
    '1.0e+3': 1000,
    '.5': 0.5,
    '.': '.',
    e: 'e',
    '~': null,
    '2026-01-02': '2026-01-02',
    '{x: 1, y: 2}': { x: 1, y: 2 },
    '{<<: {a: 1}, b: 2}': { a: 1, b: 2 },
  }),
)('a bare %s is %j', (yaml, value) => {
  expect(readMetadata(yaml)).toEqual(value);
});

test.each([
  ['case: []', 'cases'],
  ['cases: []\nrepeats: 2', 'repeats'],
  ['cases:\n- inputs: a\n  tools: []', 'tools'],
  ['cases:\n- name: a', 'inputs'],
  [
    'cases:\n- {inputs: a, name: b}\n- {inputs: a, name: b}',
    'cases.1.name is already the name of an earlier case',
  ],
  ['cases: []\nevaluators: [Python]', 'names Python, which Paddock does not have'],
  ['cases: []\nevaluators: [constructor]', 'does not have'],
  ['cases: []\nevaluators: [{Equals: 1, Contains: 1}]', 'one name'],
  ['cases: []\nevaluators: [Contains]', 'value'],
  ['cases: []\nevaluators: [{Equals: {id: 7}}]', 'not a valid Equals'],
  ['cases: []\nevaluators: [{MaxDuration: soon}]', 'seconds'],
  ['cases: []\nevaluators: [{HasMatchingSpan: {query: {not_: {name: a}}}}]', 'name'],
  ['cases: []\nevaluators: [{HasMatchingSpan: {query: {or_: [{name_matches_regex: (}]}}}]', 'RE2'],
  ['cases:\n- inputs: {messages: [{role: assistant, content: a}]}', "must be the user's"],
  ['cases:\n- inputs: {prompt: a, files: {../a: b}}', "file's name"],
])('%j is refused', (text, words) => {
  expect(readDataset(text)).toMatchObject({ ok: false, message: expect.stringContaining(words) });
});

test('an error comes with its line', () => {
  expect(readDataset('cases:\n- inputs: a\n  evaluators:\n  - MaxToolCalls: many').line).toBe(4);
});

test('report evaluators are named, and inputs of any shape are sent as JSON', () => {
  const { reportEvaluators, cases } = readDataset(
    'report_evaluators: [A, {B: 1}]\ncases: [{inputs: {prompt: a, tone: b}}]',
  ).value;
  expect([reportEvaluators, cases[0].inputs.prompt]).toEqual([
    ['A', 'B'],
    '{"prompt":"a","tone":"b"}',
  ]);
});

test.each([
  '# Why\n$schema: a.json\ncases:\n  # First\n  - { name: a, inputs: 1.0, metadata: 12345678901234567890 }\nreport_evaluators: [ R ]\n',
  '{"cases": [{"name": "a", "inputs": 1.0, "metadata": 12345678901234567890}], "report_evaluators": ["R"]}',
])('adding a case loses nothing of %j', (text) => {
  const { value } = appendCase(text, { name: 'a', inputs: 'no' });
  for (const kept of text.match(/# \w+|a\.json|1\.0|\d{20}/g)) expect(value).toContain(kept);
  expect(readDataset(value).value).toMatchObject({
    reportEvaluators: ['R'],
    cases: [{ name: 'a' }, { name: 'a 2', raw: { inputs: 'no' } }],
  });
});

test('whatever is written is read back the same', () => {
  const tricky = fc.constantFrom(
    'no',
    'y',
    '010',
    '1e3',
    '12:30',
    '2026-01-02',
    '~',
    '=',
    'a\u0085b',
    '<<',
    '',
    ' a\n',
    1e-7,
    1e21,
    -0.5,
  );
  const value = fc.oneof(tricky, fc.dictionary(tricky.map(String), tricky), JSON_VALUE);
  fc.assert(
    fc.property(
      value,
      fc.constantFrom(writeDataset('a', []), '{"cases":[]}'),
      (metadata, empty) => {
        const added = JSON.parse(JSON.stringify({ name: 'a', inputs: 'b', metadata }));
        expect(readDataset(appendCase(empty, added).value).value.cases[0].raw).toEqual(added);
      },
    ),
  );
});

test('an invalid file does not keep the other files from being read', async () => {
  const utf16 = Buffer.from('\uFEFFcases:\r\n- inputs: Häy\r\n', 'utf16le');
  const { datasets, errors } = await readEvalFiles([
    new File([utf16], 'hay.txt'),
    new File(['cases: 3'], 'bad.yaml'),
    new File(['{"format":"paddock-eval","version":2}'], 'new.json'),
    new File(['{"format":"paddock-load","version":1}'], 'load.json'),
  ]);
  expect(datasets).toEqual([{ name: 'hay', text: 'cases:\r\n- inputs: Häy\r\n' }]);
  expect(errors).toEqual(
    [/^bad.yaml: Line 1/, /version 2/, /^load.json/].map((words) => expect.stringMatching(words)),
  );
});

test('a mutated dataset is refused in clear words, or takes another case', () => {
  const inputs = { messages: [{ role: 'user', content: 'a' }], files: { a: 'b' }, format: 'json' };
  const query = { or_: [{ name_matches_regex: 'a' }], has_attributes: { a: 1 } };
  const dataset = mutated({
    name: 'a',
    cases: [{ name: 'a', inputs, expected_output: 1, evaluators: ['EqualsExpected'] }],
    evaluators: [{ Contains: { value: 'a' } }, { MaxDuration: 1 }, { HasMatchingSpan: { query } }],
    report_evaluators: [{ A: 1 }],
  });
  fc.assert(
    fc.property(dataset, (dataset) => {
      const text = JSON.stringify(dataset);
      const { ok, value, message } = readDataset(text);
      if (!ok) return expectClear(message);
      const { cases } = readDataset(appendCase(text, { name: 'new', inputs: 'b' }).value).value;
      expect(JSON.stringify(cases.slice(0, -1))).toBe(JSON.stringify(value.cases));
    }),
  );
});

test("BFCL's lines, mutated, are refused in clear words or give cases with tools", () => {
  const offered = [{ name: 'a', parameters: { type: 'dict', properties: { x: { type: 'any' } } } }];
  const lines = mutated([
    { id: 'simple_0', question: [[{ role: 'user', content: 'Go' }]], function: offered },
    { id: 'simple_0', ground_truth: [{ a: { x: [5] } }] },
  ]);
  fc.assert(
    fc.property(lines, (lines) => {
      const text = lines.map((line) => JSON.stringify(line)).join('\n');
      const { ok, value, message } = readBfcl('a', [['a.json', text]]);
      if (!ok) return expectClear(message);
      for (const { inputs } of readDataset(value).value.cases)
        for (const offered of inputs.functions)
          expect(toToolSpec(offered).parameters.type).not.toBe('dict');
    }),
  );
});

test("a line of BFCL's without an id is named", () => {
  expect(readBfcl('a', [['a.json', '\n{"question": []}']]).message).toBe(
    'Line 2 of a.json has no id.',
  );
});

test('every message of a case may be 4 MB, and not only the last', () => {
  const inputsWith = (bytes) => ({
    prompt: 'a',
    messages: [{ role: 'system', content: 'a'.repeat(bytes) }],
  });
  expect(readInputs(inputsWith(4e6), 'It').ok).toBe(true);
  expect(readInputs(inputsWith(4e6 + 1), 'It').message).toContain('4 MB at most');
});

test('a report may be 500 MB, and nest 200 levels', async () => {
  const plan = { users: 1, spawnRate: 1, seconds: 1 };
  const report = {
    format: 'paddock-load',
    version: 1,
    id: 'a',
    startedAt: 0,
    server: '',
    model: '',
  };
  async function readErrors(size, levels) {
    const content = {
      ...report,
      simulated: true,
      plan,
      metrics: [],
      timeline: [],
      x: nested(levels - 1),
    };
    const file = Object.defineProperty(new File([JSON.stringify(content)], 'a'), 'size', {
      value: size,
    });
    return (await readEvalFiles([file])).errors.join();
  }
  expect(await readErrors(500e6, 200)).toBe('');
  expect(await readErrors(500e6 + 1, 200)).toContain('500 MB at most');
  expect(await readErrors(500e6, 201)).toContain('more than 200 levels');
});

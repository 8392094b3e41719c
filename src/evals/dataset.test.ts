import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readDataset, withCase, writeDataset } from './dataset';
import { readEvalFiles } from './files';

const metadataOf = (yaml) =>
  readDataset(`cases:\n- inputs: a\n  metadata: ${yaml}`).value.cases[0].written.metadata;

// As PyYAML 6 reads them, but for the date.
test.each(
  Object.entries({
    ...{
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
    },
    ...{
      '1e3': '1e3',
      '1.0e3': '1.0e3',
      '1.0e+3': 1000,
      '.5': 0.5,
      '.': '.',
      e: 'e',
      '~': null,
      '2026-01-02': '2026-01-02',
    },
    '{x: 1, y: 2}': { x: 1, y: 2 },
    '{<<: {a: 1}, b: 2}': { a: 1, b: 2 },
  }),
)('a bare %s is %j', (yaml, value) => {
  expect(metadataOf(yaml)).toEqual(value);
});

test.each([
  ['case: []', 'cases'],
  ['cases: []\nrepeats: 2', 'repeats'],
  ['cases:\n- inputs: a\n  tools: []', 'tools'],
  ['cases:\n- name: a', 'inputs'],
  [
    'cases:\n- {inputs: a, name: b}\n- {inputs: a, name: b}',
    'cases.1.name is that of an earlier case',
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

test('a fault comes with its line', () => {
  expect(readDataset('cases:\n- inputs: a\n  evaluators:\n  - MaxToolCalls: many').line).toBe(4);
});

test('report evaluators are named, and inputs of any shape are sent as JSON', () => {
  const { unbuilt, cases } = readDataset(
    'report_evaluators: [A, {B: 1}]\ncases: [{inputs: {prompt: a, tone: b}}]',
  ).value;
  expect([unbuilt, cases[0].inputs.prompt]).toEqual([['A', 'B'], '{"prompt":"a","tone":"b"}']);
});

test.each([
  '# Why\n$schema: a.json\ncases:\n  # First\n  - { name: a, inputs: 1.0, metadata: 12345678901234567890 }\nreport_evaluators: [ R ]\n',
  '{"cases": [{"name": "a", "inputs": 1.0, "metadata": 12345678901234567890}], "report_evaluators": ["R"]}',
])('adding a case loses nothing of %j', (text) => {
  const { value } = withCase(text, { name: 'a', inputs: 'no' });
  for (const kept of text.match(/# \w+|a\.json|1\.0|\d{20}/g)) expect(value).toContain(kept);
  expect(readDataset(value).value).toMatchObject({
    unbuilt: ['R'],
    cases: [{ name: 'a' }, { name: 'a 2', written: { inputs: 'no' } }],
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
  const value = fc.oneof(
    tricky,
    fc.dictionary(tricky.map(String), tricky),
    fc.jsonValue({ stringUnit: 'grapheme' }),
  );
  fc.assert(
    fc.property(
      value,
      fc.constantFrom(writeDataset('a', []), '{"cases":[]}'),
      (metadata, empty) => {
        const added = JSON.parse(JSON.stringify({ name: 'a', inputs: 'b', metadata }));
        expect(readDataset(withCase(empty, added).value).value.cases[0].written).toEqual(added);
      },
    ),
    { seed: 10, numRuns: 500 },
  );
});

test('of several files, one that is refused is left out alone', async () => {
  const utf16 = Buffer.from('\uFEFFcases:\r\n- inputs: Häy\r\n', 'utf16le');
  const { datasets, faults } = await readEvalFiles([
    new File([utf16], 'hay.txt'),
    new File(['cases: 3'], 'bad.yaml'),
    new File(['{"format":"paddock-eval","version":2}'], 'new.json'),
    new File(['{"format":"paddock-load","version":1}'], 'load.json'),
  ]);
  expect(datasets).toEqual([{ name: 'hay', text: 'cases:\r\n- inputs: Häy\r\n' }]);
  expect(faults).toEqual(
    [/^bad.yaml: Line 1/, /version 2/, /^load.json/].map((words) => expect.stringMatching(words)),
  );
});

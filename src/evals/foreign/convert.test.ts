import { utils, write } from '@e965/xlsx';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { readDataset } from '../dataset';
import { readEvalFiles } from '../files';

async function read(name, content) {
  const { datasets, errors, notes } = await readEvalFiles([new File([content], name)]);
  const cases = datasets[0] && readDataset(datasets[0].text).value.cases.map(({ raw }) => raw);
  return { cases, error: errors.join(), notes: notes.join(' ') };
}

const TWO_CASES = [
  { inputs: 'Hay, or "oats"?', evaluators: [{ Contains: 'no' }] },
  { inputs: 'Six times\nseven?', evaluators: [{ Contains: '42' }] },
];
const csv = (separator) =>
  `question;expected\n"Hay, or ""oats""?";no\n"Six times\nseven?";42\n`.replaceAll(';', separator);
const lines = (input, answer) =>
  TWO_CASES.map(({ inputs }, at) => JSON.stringify({ [input]: inputs, [answer]: ['no', 42][at] }));

function workbook(sheets) {
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
  return write(book, { type: 'array' });
}

test.each([
  ['a.csv', csv(',')],
  ['a.csv', `\ufeffsep=;\n${csv(';')};\n\n`.replaceAll('\n', '\r\n')],
  ['a.tsv', Buffer.from(`\ufeffMy cases\n\n${csv('\t')}`, 'utf16le')],
  [
    'a.txt',
    csv('|').replace('question|expected', ' Prompt |Expected Output').replaceAll('\n', '\r'),
  ],
  ['a.jsonl', lines('inputs', 'expected_output').join('\n')],
  ['a.json', `[${lines('question', 'answer').join()}]`],
  [
    'a.xlsx',
    workbook({
      Cases: [
        ['Title'],
        [],
        ['question', 'answer'],
        [TWO_CASES[0].inputs, 'no'],
        [TWO_CASES[1].inputs, 42],
      ],
    }),
  ],
])('%s, in form %#, gives the same two cases, and names its columns', async (name, content) => {
  expect(await read(name, content)).toMatchObject({
    cases: TWO_CASES,
    notes: expect.stringMatching(/questions are from "\w+"/),
  });
});

test('a cell is read as Excel shows it, and the sheets and columns that are not used are named', async () => {
  const cells = [
    { t: 'n', v: 0.5, z: '0%' },
    { t: 'n', v: 7, z: '000' },
    { t: 'n', v: 47_514, z: 'm/d/yy' },
    123_456_789_012_345,
  ];
  const rows = [
    ['question', 'answer', 'context'],
    ...cells.map((cell) => ['What?', cell, 'A barn']),
  ];
  const { cases, notes } = await read('a.xlsx', workbook({ Notes: [['Hello']], Cases: rows }));
  expect(cases.map((item) => item.expected_output)).toEqual([
    '50%',
    '007',
    '2030-01-31',
    '123456789012345',
  ]);
  expect(notes).toMatch(/Not used: "context".*and not: Notes/);
});

test.each([
  ['a.csv', 'question,answer\nHay, or oats?,no', 'Row 2 has more cells than the header'],
  ['a.csv', 'question,answer\nA,b\n"Hay,no', 'Row 3 has a quotation mark'],
  ['a.csv', 'question,answer\n,no', 'Row 2 has nothing under "question"'],
  ['a.csv', 'question,answer,answer\na,b,c', 'Two columns have the name "answer"'],
  ['a.csv', 'Frage,Antwort\na,b', 'No column holds the questions'],
  ['a.csv', Buffer.from('question\nCafé?', 'latin1'), 'Line 2 is not valid UTF-8'],
  ['a.jsonl', '{"question":"a"}\n{"question":', 'Line 2: It is not valid JSON'],
  ['a.jsonl', '// Cases\n{"question":"a"}\n{"question":"b"}', 'Line 1: It is not valid JSON'],
  ['a.xlsx', zipSync({ 'xl/workbook.xml': strToU8('<') }), 'The workbook cannot be read'],
  ['a.yaml', 'prompts: [file://p.txt]', 'it refers to file://p.txt'],
  ['a.yaml', 'prompts: [Hi]\ntests: cases.csv', 'it refers to cases.csv'],
  [
    'a.yaml',
    'prompts: ["{{ a | upper }}"]\ntests: [vars: {a: b}]',
    '{{ a | upper }} is not one of',
  ],
])('%s %# is refused: %s', async (name, content, error) => {
  expect(await read(name, content)).toMatchObject({
    cases: undefined,
    error: expect.stringContaining(error),
  });
});

test('a dataset in a code fence is read', async () => {
  expect((await read('a.yaml', '```yaml\ncases: [inputs: Hi]\n```')).cases).toEqual([
    { inputs: 'Hi' },
  ]);
});

describe('a promptfoo config', () => {
  const readConfig = (config) => read('promptfooconfig.json', JSON.stringify(config));

  test('gives a case for each prompt, test and listed value, and names what is not checked', async () => {
    const { cases, notes } = await readConfig({
      prompts: ['Feed {{ animal }} {{food}}.', '[{"role":"user","content":"{{animal}}"}]'],
      defaultTest: { vars: { food: 'hay' }, assert: [{ type: 'contains', value: '{{food}}' }] },
      tests: [{ vars: { animal: ['Bess', '"Star"'] }, assert: [{ type: 'similar', value: 'x' }] }],
    });
    expect(cases).toMatchObject(
      ['Bess', '"Star"']
        .flatMap((animal) => [`Feed ${animal} hay.`, { messages: [{ content: animal }] }])
        .map((inputs) => ({ inputs, evaluators: [{ Contains: 'hay' }] })),
    );
    expect(notes).toContain('the assertion similar');
  });

  test.each([
    ['equals', 42, '42', '42.'],
    ['icontains', 'HAY', 'Some hay', 'Oats'],
    ['not-contains', '"hay"', 'hay', 'a "hay"'],
    ['contains-all', ['a', 'b'], 'ba', 'a'],
    ['icontains-any', 'A, B', 'b', 'c'],
    ['starts-with', 'Yes', 'Yes.', 'No. Yes.'],
    ['regex', '^\\d+$', '12', '1a'],
  ])('%s %j passes %j, and fails %j', async (type, value, good, bad) => {
    const { cases } = await readConfig({ prompts: ['Hi'], tests: [{ assert: [{ type, value }] }] });
    const check = new Function(
      cases[0].evaluators[0].Script.source.replace('export default', 'return'),
    )();
    expect([check({ output: good }), check({ output: bad })]).toEqual([true, false]);
  });
});

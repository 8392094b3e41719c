import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AWKWARD } from '../../formats/arbitrary.fixture';
import { readWrittenCalls } from './written-calls';

const read = (text) => readWrittenCalls(text, ['tide', 'now']);
const tide = { name: 'tide', arguments: { at: 'Saltby' } };
const json = JSON.stringify(tide);

test.each([
  ['bare', json, [tide]],
  ['fenced', `\`\`\`json\n${JSON.stringify(tide, null, 2)}\n\`\`\``, [tide]],
  ['several in a row', `${json}\n${json}${json}`, [tide, tide, tide]],
  ['in several fences', `\`\`\`\n${json}\n\`\`\`\n\n\`\`\`json\n${json}\n\`\`\``, [tide, tide]],
  ['in an array', `[TOOL_CALLS] [${json}, ${json}]`, [tide, tide]],
  ['in tags', `<tool_call>\n${json}\n</tool_call>`, [tide]],
  ['with parameters', '<|python_tag|>{"name": "tide", "parameters": {"at": "Saltby"}}', [tide]],
  [
    'in OpenAI’s shape',
    '{"tool_calls":[{"type":"function","function":{"name":"tide","arguments":"{\\"at\\":\\"Saltby\\"}"}}]}',
    [tide],
  ],
  ['as XML', '<function=tide>\n<parameter=at>\nSaltby\n</parameter>\n</function>', [tide]],
  ['as JSON in XML', '<function=tide>{"at": "Saltby"}</function>', [tide]],
  ['with no arguments', '{"name": "now"}', [{ name: 'now', arguments: {} }]],
])('reads calls %s', (_, text, calls) => {
  expect(read(text)).toEqual(calls);
});

test.each([
  ['prose before', `You could send ${json}`],
  ['prose after', `${json} is how you call it.`],
  ['a tool that was not offered', `${json}\n{"name": "rm", "arguments": {}}`],
  ['a call that was cut off', json.slice(0, -3)],
  ['a definition', '{"name": "tide", "description": "Next tide", "parameters": {}}'],
  ['arguments that are no object', '{"name": "tide", "arguments": [1]}'],
  ['an empty list', '[]'],
  ['an empty fence', '```json\n```'],
])('leaves a reply with %s alone', (_, text) => {
  expect(read(text)).toBeUndefined();
});

test('arguments come back whole, whatever brackets and quotes they hold', () => {
  fc.assert(
    fc.property(fc.dictionary(fc.string(), fc.jsonValue()), (values) => {
      const text = JSON.stringify({ name: 'tide', arguments: values });
      expect(read(text + text)).toEqual([JSON.parse(text), JSON.parse(text)]);
    }),
  );
});

test('arguments written as XML come back whole, whatever markup they hold', () => {
  fc.assert(
    fc.property(fc.array(AWKWARD, { maxLength: 3 }), (values) => {
      const elements = values.map((value, at) => `<parameter=p${at}>\n${value}\n</parameter>\n`);
      expect(read(`<function=tide>\n${elements.join('')}</function>`)).toEqual([
        { name: 'tide', arguments: Object.fromEntries(values.map((one, at) => [`p${at}`, one])) },
      ]);
    }),
  );
});

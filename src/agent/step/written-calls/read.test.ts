import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { AWKWARD } from '../../../formats/arbitrary.fixture';
import { readWrittenCalls } from './read';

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

const args = '{"at":"Saltby"}';
const FAMILIES = {
  'Qwen, as JSON': `<tool_call>\n${json}\n</tool_call>`,
  'Qwen, as XML without its opening tag':
    '<function=tide>\n<parameter=at>\nSaltby\n</parameter>\n</function>\n</tool_call>',
  'Llama 3.1': `<|python_tag|>${json}<|eom_id|>`,
  'Llama 4': '<|python_start|>[tide(at="Saltby")]<|python_end|>',
  Mistral: `[TOOL_CALLS]tide[ARGS]${args}`,
  'Mistral, with an id': `[TOOL_CALLS]tide[CALL_ID]a1b2c3d4e[ARGS]${args}`,
  'Gemma 3': '```tool_code\ntide(at="Saltby")\n```',
  'Gemma 3, printed': "```tool_code\nprint(default_api.tide(at='Saltby'))\n```",
  FunctionGemma: '<start_function_call>call:tide{at:<escape>Saltby<escape>}<end_function_call>',
  'Gemma 4': '<|tool_call>call:tide{at:<|"|>Saltby<|"|>}<tool_call|>',
  GLM: '<tool_call>tide\n<arg_key>at</arg_key>\n<arg_value>Saltby</arg_value>\n</tool_call>',
  'DeepSeek V3': `<｜tool▁calls▁begin｜><｜tool▁call▁begin｜>function<｜tool▁sep｜>tide\n\`\`\`json\n${args}\n\`\`\`<｜tool▁call▁end｜><｜tool▁calls▁end｜>`,
  'DeepSeek V3.1': `<｜tool▁calls▁begin｜><｜tool▁call▁begin｜>tide<｜tool▁sep｜>${args}<｜tool▁call▁end｜><｜tool▁calls▁end｜>`,
  LFM: '<|tool_call_start|>[tide(at="Saltby")]<|tool_call_end|>',
  'gpt-oss': `<|channel|>commentary to=functions.tide <|constrain|>json<|message|>${args}<|call|>`,
  'gpt-oss, in the role': `<|start|>assistant to=functions.tide<|channel|>commentary json<|message|>${args}<|call|>`,
};

describe.each(Object.entries(FAMILIES))('the form of %s', (_, call) => {
  const readArguments = (text) => read(text)?.map((one) => one.arguments);

  test('is read alone, twice over, and after a sentence', () => {
    expect(readArguments(call)).toEqual([tide.arguments]);
    expect(readArguments(`${call}\n${call}`)).toEqual([tide.arguments, tide.arguments]);
    expect(readArguments(`Let me look that up.\n\n${call}`)).toEqual([tide.arguments]);
  });

  test('is not read where it is explained, quoted, followed by prose or for another tool', () => {
    expect(read(`A call looks like this:\n\n${call}`)).toBeUndefined();
    expect(read(`Here it is:\n\`\`\`text\n${call}\n\`\`\``)).toBeUndefined();
    expect(read(`${call}\nThat is how it is written.`)).toBeUndefined();
    expect(read(call.replace('tide', 'rm'))).toBeUndefined();
  });
});

test("Python's literals are read, and nothing is evaluated", () => {
  const [call] = read(
    String.raw`[tide(a=-1.5, b=True, c=None, d=[1, 'x\'\n'], e={"f": (2, 3)}, g=12345678901234567890)]`,
  );
  expect(call.arguments).toEqual({
    a: -1.5,
    b: true,
    c: null,
    d: [1, "x'\n"],
    e: { f: [2, 3] },
    g: '12345678901234567890',
  });
  for (const text of [
    '[tide(at=place)]',
    '[tide(at=1 + 2)]',
    '[tide("Saltby")]',
    'tide(at="Saltby")',
  ])
    expect(read(text)).toBeUndefined();
});

import { expect, test } from 'vitest';
import { toolsFromSchema } from './pasted-schema';

const parameters = { type: 'object', properties: { a: { type: 'number' } } };
const add = { name: 'add', parameters };

test.each([
  add,
  { type: 'function', function: add },
  { model: 'm', tools: [{ type: 'function', function: add }] },
  [{ name: 'add', input_schema: parameters }],
  { tools: [{ name: 'add', inputSchema: parameters }] },
])('%j starts a tool', (pasted) => {
  expect(toolsFromSchema(JSON.stringify(pasted)).value).toMatchObject([add]);
});

test.each([
  ['[]', 'empty'],
  ['[{"name": "a"}, null]', 'needs a name'],
  ['{"name": "a b"}', "cannot be a tool's name"],
  ['{"name": "a", "parameters": []}', 'JSON Schema'],
])('%s is refused', (pasted, message) => {
  expect(toolsFromSchema(pasted).message).toContain(message);
});

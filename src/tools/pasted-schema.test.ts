import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AWKWARD, expectClear, mutated } from '../formats/arbitrary.fixture';
import { compile } from '../sandbox/worker/compile';
import { readPastedTools } from './pasted-schema';

const parameters = { type: 'object', properties: { a: { type: 'number' } } };
const add = { name: 'add', parameters };

test.each([
  add,
  { type: 'function', function: add },
  { model: 'm', tools: [{ type: 'function', function: add }] },
  [{ name: 'add', input_schema: parameters }],
  { tools: [{ name: 'add', inputSchema: parameters }] },
])('%j starts a tool', (pasted) => {
  expect(readPastedTools(JSON.stringify(pasted)).value).toMatchObject([add]);
});

test.each([
  ['[]', 'empty'],
  ['[{"name": "a"}, null]', 'needs a name'],
  ['{"name": "a b"}', "cannot be a tool's name"],
  ['{"name": "a", "parameters": []}', 'JSON Schema'],
])('%s is refused', (pasted, message) => {
  expect(readPastedTools(pasted).message).toContain(message);
});

async function expectStubOrClearError(pasted) {
  const { ok, value, message } = readPastedTools(JSON.stringify(pasted));
  if (!ok) return expectClear(message);
  for (const { name, source } of value) {
    const compiled = await compile(source);
    expect(compiled.value?.trim(), source).toBe(
      `export default async function (args, host) {\n  throw new Error('${name} is not written yet.');\n}`,
    );
  }
}

test('a mutated definition is refused in clear words, or gives a source with nothing of it but types', async () => {
  const definition = fc.tuple(AWKWARD, AWKWARD).chain(([key, description]) => {
    const properties = {
      [key]: { type: ['array', 'null'], items: { enum: [description, 1] }, description },
      b: { anyOf: [{ const: -1 }, { type: 'string' }] },
    };
    return mutated({
      tools: [{ function: { name: 'a', parameters: { properties, required: ['b'] } } }],
    });
  });
  await fc.assert(fc.asyncProperty(definition, expectStubOrClearError));
});

test.each([{ enum: [] }, { anyOf: [] }, { type: [] }])('a parameter of %j has a type', (a) =>
  expectStubOrClearError({ name: 'a', parameters: { properties: { a } } }),
);

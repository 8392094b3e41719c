import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectClear, mutated } from '../../formats/arbitrary.fixture';
import { checkRequest } from '../../simulator/check-request';
import { createSimulator } from '../../simulator/simulator';
import { adaptSchema } from './schema';

const object = (properties, rest) => ({ type: 'object', properties, ...rest });

test('a plain schema goes as it is, with no warning', () => {
  const schema = object(
    { a: { type: 'array', items: { type: 'string', pattern: 'x' } } },
    { required: ['a'] },
  );
  expect(adaptSchema(schema)).toEqual({ schema, warnings: [] });
});

test('what Ollama would drop is said in a way that it keeps', () => {
  const $defs = { who: object({ name: { const: 'Al' } }) };
  const { schema, warnings } = adaptSchema(
    object(
      {
        seats: { description: 'How many', minimum: 1, default: 2 },
        who: { $ref: '#/$defs/who' },
        n: { oneOf: [{}], not: {} },
      },
      { $defs, additionalProperties: false },
    ),
  );
  expect(schema.properties).toMatchObject({
    seats: { description: 'How many (minimum: 1, default: 2)' },
    who: object({ name: { enum: ['Al'] } }),
    n: { anyOf: [{}] },
  });
  expect(warnings).toEqual([
    'Ollama drops additionalProperties at the top, so the model never sees it.',
    'Ollama drops minimum, default at seats, so the model reads it in the description.',
    'Ollama drops not at n, so the model never sees it.',
  ]);
});

test('what Ollama would reject is left out, with a warning', () => {
  expect(adaptSchema(object({ a: { required: true }, b: true }))).toEqual({
    schema: object({ a: {}, b: {} }),
    warnings: [
      'Ollama rejects required: true at a, so it is left out.',
      'Ollama rejects true as the schema of b, so {} is sent.',
    ],
  });
});

test('references that loop or multiply are not unfolded for ever', () => {
  const pair = (n) => object({ a: { $ref: `#/$defs/${n}` }, b: { $ref: `#/$defs/${n}` } });
  const $defs = Object.fromEntries(Array.from({ length: 60 }, (_, n) => [n, pair((n + 1) % 60)]));
  const { schema, warnings } = adaptSchema({ ...pair(0), $defs });
  expect(JSON.stringify(schema).length).toBeLessThan(30_000);
  expect(warnings[0]).toContain('cannot be written out');
});

test('no schema makes the server refuse the request', () => {
  const keyword = fc.constantFrom(
    'type',
    'properties',
    'required',
    'enum',
    'anyOf',
    'oneOf',
    'description',
    '$ref',
    'a',
  );
  const { schema } = fc.letrec((tie) => ({
    schema: fc.dictionary(keyword, tie('value'), { maxKeys: 3 }),
    value: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(true, 1, '#/a', null),
      tie('schema'),
      fc.array(tie('value'), { maxLength: 2 }),
    ),
  }));
  const accepted = (parameters) =>
    !(checkRequest({ model: 'm', tools: [{ function: { parameters } }] }) instanceof Response);
  fc.assert(fc.property(schema, (given) => accepted(adaptSchema(given).schema)));
});

test.each([
  ['/api/chat', {}],
  ['/v1/chat/completions', '{}'],
])(
  'the simulator answers a mutated request to %s, or refuses it in clear words',
  async (path, args) => {
    const simulator = createSimulator({
      models: [{ name: 'm', capabilities: ['completion', 'tools'] }],
      // The script relies on the fields that the type of a checked request promises.
      script: ({ messages = [], tools = [] }) => ({
        parts: [
          ...messages.map(({ content = '' }) => ({ text: content.trim() })),
          ...tools.map((tool) => ({ text: tool.function.name.trim() })),
        ],
      }),
    });
    const request = mutated({
      model: 'm',
      stream: false,
      options: { num_ctx: 999 },
      keep_alive: '1m',
      messages: [
        {
          role: 'user',
          content: 'a',
          images: ['AA=='],
          tool_calls: [{ function: { name: 't', arguments: args } }],
        },
      ],
      tools: [{ function: { name: 't', parameters: object({ a: { enum: [1] } }) } }],
    });
    await fc.assert(
      fc.asyncProperty(request, async (body) => {
        const response = await simulator(
          new Request(`http://localhost${path}`, { method: 'POST', body: JSON.stringify(body) }),
        );
        const text = await response.text();
        if (!response.ok) expectClear(text);
      }),
    );
  },
);

test('examples move into the description without a warning', () => {
  const { schema, warnings } = adaptSchema({ properties: { a: { examples: [1] } } });
  expect([schema.properties.a.description, warnings]).toEqual(['(for example: 1)', []]);
});

import { expect, test } from 'vitest';
import { FILE_SCHEMA } from '../exchange/paddock/schema';
import { message, settings } from '../exchange/paddock/schema-message';
import { readPolicy } from '../policy/read';
import { AGENT, CHAT, MESSAGE, POLICY, SCENARIO, TOOL } from './stored-shapes';
import { findDisagreements } from './stored-shapes.fixture';

const { tools, policies, agents, scenarios } = FILE_SCHEMA.properties;

test.each([
  ['message', message, MESSAGE, { parent: null }],
  ['chat’s settings', settings, CHAT.settings],
  ['tool', tools.items, TOOL, { description: '', parameters: {} }],
  ['agent', agents.items, AGENT],
  ['scenario', scenarios.items, SCENARIO],
])('no %s that a file may hold reads as damaged', (_what, schema, shape, defaults) => {
  expect(findDisagreements(schema, shape, (value) => ({ ...defaults, ...value }))).toEqual([]);
});

const field = 'tool_name';
const all = [
  { field, equals: 1 },
  { field, contains: ['a'] },
  { field, not_in: [1] },
  { field, greater_than: 1 },
  { any: [{ not: { field, matches: 'a' } }, { always: true }] },
];

test.each([
  { condition: { all }, action: 'deny', reason: 'No', applies_to: ['tool_call'], tools: ['a'] },
  {
    condition: { always: true },
    action: 'redact',
    redactions: [{ field, strategy: 'replace', pattern: 'a', replacement: 'b' }],
  },
  { type: 'script', source: 'a' },
  { type: 'http', url: 'http://localhost' },
  { type: 'rego', entrypoint: 'a', bundle: 'abcd' },
])('no policy that a file may hold reads as damaged, kind %#', (fields) => {
  const stored = (value) => readPolicy(value).value;
  expect(findDisagreements(policies.items, POLICY, stored, { id: 'p', ...fields })).toEqual([]);
});

test('a shape that demands more than its schema is detected', () => {
  const schema = { type: 'object', properties: { a: { type: 'number' } } };
  expect(findDisagreements(schema, { a: 'number', 'b?': 'number' })).toEqual(
    expect.arrayContaining(['/a = undefined', '/b = "x"']),
  );
});

import { expect, test } from 'vitest';
import { parametersOf, sampleArguments, withParameters } from './parameters';

const SCHEMA = {
  type: 'object',
  additionalProperties: false,
  properties: {
    days: { type: 'integer', minimum: 3 },
    unit: { enum: ['C', 'F'] },
    place: { type: 'object', properties: { town: { type: 'string' } }, required: ['town'] },
    note: true,
  },
  required: ['days', 'unit', 'place', 'unlisted'],
};

test('a schema passes through the table unchanged', () => {
  expect(withParameters(SCHEMA, parametersOf(SCHEMA))).toEqual(SCHEMA);
});

test('a renamed parameter keeps its place, its limits and its being required', () => {
  const [days, ...others] = parametersOf(SCHEMA);
  const { properties, required } = withParameters(SCHEMA, [{ ...days, name: 'nights' }, ...others]);
  expect(Object.entries(properties)[0]).toEqual(['nights', { type: 'integer', minimum: 3 }]);
  expect(required).toEqual(['nights', 'unit', 'place', 'unlisted']);
});

test('sample arguments follow the schema', () => {
  expect(sampleArguments(SCHEMA)).toEqual({ days: 3, unit: 'C', place: { town: 'text' } });
});

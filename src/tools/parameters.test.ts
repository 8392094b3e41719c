import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AWKWARD, JSON_VALUE } from '../formats/arbitrary.fixture';
import { buildSampleArguments, listParameters, withParameters } from './parameters';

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
  expect(withParameters(SCHEMA, listParameters(SCHEMA))).toEqual(SCHEMA);
});

test('a renamed parameter keeps its place, its limits and its being required', () => {
  const [days, ...others] = listParameters(SCHEMA);
  const { properties, required } = withParameters(SCHEMA, [{ ...days, name: 'nights' }, ...others]);
  expect(Object.entries(properties)[0]).toEqual(['nights', { type: 'integer', minimum: 3 }]);
  expect(required).toEqual(['nights', 'unit', 'place', 'unlisted']);
});

test('sample arguments follow the schema', () => {
  expect(buildSampleArguments(SCHEMA)).toEqual({ days: 3, unit: 'C', place: { town: 'text' } });
});

test('a table of any names passes through a schema unchanged, and the sample has what is required', () => {
  const row = fc.record({ name: AWKWARD, required: fc.boolean(), schema: JSON_VALUE });
  fc.assert(
    fc.property(fc.uniqueArray(row, { selector: ({ name }) => name }), (rows) => {
      const schema = JSON.parse(JSON.stringify(withParameters({}, rows)));
      expect(listParameters(schema)).toEqual(rows);
      expect(Object.keys(buildSampleArguments(schema))).toEqual(schema.required ?? []);
    }),
  );
});

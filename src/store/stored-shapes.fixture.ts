import { Check } from 'typebox/schema';
import { matchesShape } from './record-shape';

const WRONG_VALUES = [undefined, null, true, 7, 'x', [], [7], {}];

/** A value of the schema with every field that it names. */
function buildFullExample(schema) {
  if ('const' in schema) return schema.const;
  if (schema.enum) return schema.enum[0];
  if (schema.anyOf) return buildFullExample(schema.anyOf[0]);
  const [type] = [schema.type].flat();
  if (type === 'string') return schema.pattern === '@' ? 'a@1' : 'abcd';
  if (type === 'array')
    return schema.prefixItems?.map(buildFullExample) ?? [buildFullExample(schema.items ?? {})];
  if (type === 'boolean') return true;
  if (type !== 'object') return schema.minimum ?? 1;
  const required = Object.fromEntries(
    (schema.required ?? []).map((name) => [name, schema.additionalProperties ?? {}]),
  );
  const fields = Object.entries({
    ...required,
    ...(schema.properties ?? { any: schema.additionalProperties }),
  });
  return Object.fromEntries(
    fields.filter(([, field]) => field).map(([name, field]) => [name, buildFullExample(field)]),
  );
}

/** Yields every value that differs from `value` in one place, with a description of the change. */
function* listVariations(value, shape, path = '') {
  for (const wrongValue of WRONG_VALUES)
    yield [`${path} = ${JSON.stringify(wrongValue)}`, wrongValue];
  if (typeof value !== 'object' || value === null) return;
  const shapeFields = typeof shape === 'object' ? Object.keys(shape) : [];
  for (const key of new Set([
    ...Object.keys(value),
    ...shapeFields.map((name) => name.replace('?', '')),
  ]))
    for (const [change, child] of listVariations(
      value[key],
      shape?.[key] ?? shape?.[`${key}?`],
      `${path}/${key}`,
    ))
      yield [
        change,
        Object.assign(Array.isArray(value) ? [...value] : { ...value }, { [key]: child }),
      ];
}

/**
 * Lists the values that a file may hold but the store would report as damaged. `stored` returns a
 * value as an import would store it, or nothing if the import refuses it.
 */
export function findDisagreements(
  schema,
  shape,
  stored = (value) => value,
  example = buildFullExample(schema),
) {
  if (!Check(schema, example) || !stored(example)) return ['The example is refused.'];
  return [['the example', example], ...listVariations(example, shape)]
    .map(([change, value]) => [change, JSON.parse(JSON.stringify(value) ?? 'null')])
    .filter(
      ([, value]) => Check(schema, value) && stored(value) && !matchesShape(stored(value), shape),
    )
    .map(([change]) => change);
}

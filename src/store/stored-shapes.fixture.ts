import { Check } from 'typebox/schema';
import { matchesShape } from './record-shape';

const STRAYS = [undefined, null, true, 7, 'x', [], [7], {}];

/** A value of the schema with every field that it names. */
function fullest(schema) {
  if ('const' in schema) return schema.const;
  if (schema.enum) return schema.enum[0];
  if (schema.anyOf) return fullest(schema.anyOf[0]);
  const [type] = [schema.type].flat();
  if (type === 'string') return schema.pattern === '@' ? 'a@1' : 'abcd';
  if (type === 'array') return schema.prefixItems?.map(fullest) ?? [fullest(schema.items ?? {})];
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
    fields.filter(([, field]) => field).map(([name, field]) => [name, fullest(field)]),
  );
}

/** Every value that differs from it in one place, with the path of that place. */
function* altered(value, outline, path = '') {
  for (const stray of STRAYS) yield [`${path} = ${JSON.stringify(stray)}`, stray];
  if (typeof value !== 'object' || value === null) return;
  const outlined = typeof outline === 'object' ? Object.keys(outline) : [];
  for (const key of new Set([
    ...Object.keys(value),
    ...outlined.map((name) => name.replace('?', '')),
  ]))
    for (const [change, child] of altered(
      value[key],
      outline?.[key] ?? outline?.[`${key}?`],
      `${path}/${key}`,
    ))
      yield [
        change,
        Object.assign(Array.isArray(value) ? [...value] : { ...value }, { [key]: child }),
      ];
}

/**
 * What a file may hold and the store would then call damaged. `stored` gives a value as it is kept
 * after an import, or nothing if the import refuses it.
 */
export function findDisagreements(
  schema,
  outline,
  stored = (value) => value,
  example = fullest(schema),
) {
  if (!Check(schema, example) || !stored(example)) return ['The example is refused.'];
  return [['the example', example], ...altered(example, outline)]
    .map(([change, value]) => [change, JSON.parse(JSON.stringify(value) ?? 'null')])
    .filter(
      ([, value]) => Check(schema, value) && stored(value) && !matchesShape(stored(value), outline),
    )
    .map(([change]) => change);
}

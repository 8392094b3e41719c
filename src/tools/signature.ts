import { isJsonObject, type Json } from '../formats/json';
import { listParameters } from './parameters';

const MAX_DEPTH = 5;
const TYPE_NAMES: Partial<Record<string, string>> = {
  string: 'string',
  number: 'number',
  integer: 'number',
  boolean: 'boolean',
  null: 'null',
};

export const isIdentifier = (name: string): boolean => /^[A-Za-z_$][\w$]*$/.test(name);

const formatUnion = (types: string[]): string => types.join(' | ') || 'never';

/**
 * Formats a JSON Schema as a TypeScript type, as far as types can express it. Descriptions become
 * comments.
 */
export function formatAsType(schema: Json | undefined, depth = 0): string {
  if (!isJsonObject(schema) || depth > MAX_DEPTH) return 'unknown';
  const { type, items } = schema;
  const values = schema.const === undefined ? schema.enum : [schema.const];
  const members =
    schema.anyOf ??
    schema.oneOf ??
    (Array.isArray(type) ? type.map((type) => ({ ...schema, type })) : undefined);
  if (Array.isArray(values)) return formatUnion(values.map((value) => JSON.stringify(value)));
  if (Array.isArray(members))
    return formatUnion(members.map((member) => formatAsType(member, depth + 1)));
  if (type === 'array') return `Array<${formatAsType(items, depth + 1)}>`;
  if (type !== 'object' && !schema.properties)
    return (
      (typeof type === 'string' && Object.hasOwn(TYPE_NAMES, type) && TYPE_NAMES[type]) || 'unknown'
    );

  const fields = listParameters(schema).map(({ name, required, schema: property }) => {
    const comment =
      isJsonObject(property) && typeof property.description === 'string'
        ? ` /* ${property.description.replaceAll('*/', '* /')} */`
        : '';
    return `${isIdentifier(name) ? name : JSON.stringify(name)}${required ? '' : '?'}: ${formatAsType(property, depth + 1)}${comment}`;
  });
  return fields.length > 0 ? `{ ${fields.join(', ')} }` : 'object';
}

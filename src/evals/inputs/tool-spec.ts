import type { ToolSpec } from '../../agent';
import { isJsonObject, type Json, type JsonObject } from '../../formats/json';
import type { OfferedFunction } from './case-inputs';

const JSON_SCHEMA_TYPES = new Map(
  Object.entries({ dict: 'object', float: 'number', tuple: 'array', any: 'string' }),
);

function toJsonSchema(schema: Json): Json {
  if (!isJsonObject(schema)) return schema;
  const { type, properties, items } = schema;
  return {
    ...schema,
    ...(typeof type === 'string' && { type: JSON_SCHEMA_TYPES.get(type) ?? type }),
    ...(items && { items: toJsonSchema(items) }),
    ...(isJsonObject(properties) && {
      properties: Object.fromEntries(
        Object.entries(properties).map(([name, property]) => [name, toJsonSchema(property)]),
      ),
    }),
  };
}

/** Describes a BFCL function as a tool, replacing Python's type names at every depth. */
export function toToolSpec({
  name,
  description = '',
  parameters = { type: 'dict' },
}: OfferedFunction): ToolSpec {
  return { name, description, parameters: toJsonSchema(parameters) as JsonObject };
}

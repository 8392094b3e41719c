import type { ToolSpec } from '../../agent';
import { isJsonObject, type Json, type JsonObject } from '../../formats/json';
import type { OfferedFunction } from '../inputs';

const TYPES = new Map(
  Object.entries({ dict: 'object', float: 'number', tuple: 'array', any: 'string' }),
);

function inJsonSchema(schema: Json): Json {
  if (!isJsonObject(schema)) return schema;
  const { type, properties, items } = schema;
  return {
    ...schema,
    ...(typeof type === 'string' && { type: TYPES.get(type) ?? type }),
    ...(items && { items: inJsonSchema(items) }),
    ...(isJsonObject(properties) && {
      properties: Object.fromEntries(
        Object.entries(properties).map(([name, one]) => [name, inJsonSchema(one)]),
      ),
    }),
  };
}

/** A function of BFCL as a tool, with Python's types renamed at every depth. */
export function toToolSpec({
  name,
  description = '',
  parameters = { type: 'dict' },
}: OfferedFunction): ToolSpec {
  return { name, description, parameters: inJsonSchema(parameters) as JsonObject };
}

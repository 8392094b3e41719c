import { isJsonObject, type Json, type JsonObject } from '../formats/json';

/** One property of a schema, as a table shows it. */
export interface Parameter {
  name: string;
  required: boolean;
  /**
   * The property's whole schema, so that editing the table loses nothing that the table cannot
   * show.
   */
  schema: Json;
}

export function listParameters({ properties, required }: JsonObject): Parameter[] {
  return Object.entries(isJsonObject(properties) ? properties : {}).map(([name, schema]) => ({
    name,
    schema,
    required: Array.isArray(required) && required.includes(name),
  }));
}

/** Writes the table back into a schema. Whatever the table does not show is kept. */
export function withParameters(root: JsonObject, parameters: readonly Parameter[]): JsonObject {
  const { required: previouslyRequired, ...rest } = root;
  const listed = listParameters(root).map(({ name }): Json => name);
  const required = [
    ...parameters.filter(({ required }) => required).map(({ name }) => name),
    ...(Array.isArray(previouslyRequired)
      ? previouslyRequired.filter((name) => !listed.includes(name))
      : []),
  ];
  return {
    type: 'object',
    ...rest,
    properties: Object.fromEntries(parameters.map(({ name, schema }) => [name, schema])),
    ...(required.length > 0 && { required: [...new Set(required)] }),
  };
}

/**
 * Changes a schema's type. The examples are dropped, because they are of the old type and the table
 * does not show them.
 */
export function withType({ examples, ...schema }: JsonObject, type: string): JsonObject {
  return { ...schema, type };
}

const PLACEHOLDERS: Record<string, Json> = {
  string: 'text',
  number: 1,
  integer: 1,
  boolean: true,
  array: [],
};

/**
 * Builds arguments to try a tool with: a plausible value for each required parameter, or for all
 * parameters.
 */
export function buildSampleArguments(root: JsonObject, all?: 'all'): JsonObject {
  const wanted = listParameters(root).filter(({ required }) => all ?? required);
  return Object.fromEntries(
    wanted.map(({ name, schema }) => [
      name,
      isJsonObject(schema) ? buildSampleValue(schema) : null,
    ]),
  );
}

function buildSampleValue(schema: JsonObject): Json {
  const first = (list: Json | undefined): Json | undefined =>
    Array.isArray(list) ? list[0] : list;
  const type = first(schema.type);
  const given =
    first(schema.examples) ??
    schema.default ??
    schema.const ??
    first(schema.enum) ??
    schema.minimum;
  if (given !== undefined) return given;
  return typeof type === 'string' && Object.hasOwn(PLACEHOLDERS, type)
    ? (PLACEHOLDERS[type] ?? null)
    : buildSampleArguments(schema);
}

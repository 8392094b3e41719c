import type { ReplyFormat, ToolSpec } from '../../agent';
import { isJsonObject, valueAt, type Json, type JsonObject } from '../../formats/json';
import { adaptSchema } from '../ollama/schema';

/**
 * Keeps only the keywords that every server can compile into a grammar. Arguments are checked
 * against the full schema afterwards.
 */
function simplifySchema(schema: Json): JsonObject {
  const {
    type,
    enum: values,
    anyOf,
    items,
    properties,
    required,
  } = isJsonObject(schema) ? schema : ({} as JsonObject);
  if (Array.isArray(values) && values.length > 0) return { enum: values };
  if (Array.isArray(anyOf) && anyOf.length > 0) return { anyOf: anyOf.map(simplifySchema) };
  const entries = Object.entries(isJsonObject(properties) ? properties : {});
  const requiredNames = entries
    .map(([name]) => name)
    .filter((name) => Array.isArray(required) && required.includes(name));
  return {
    ...(type && { type }),
    ...(isJsonObject(items) && { items: simplifySchema(items) }),
    ...(entries.length > 0 && {
      properties: Object.fromEntries(
        entries.map(([name, property]) => [name, simplifySchema(property)]),
      ),
      required: requiredNames,
    }),
  };
}

/** An object with exactly these keys, which the model writes in this order. */
const strictObject = (properties: JsonObject): JsonObject => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
  additionalProperties: false,
});

const TEXT = { type: 'string' };

function buildAnswerSchema(format: ReplyFormat | undefined): JsonObject {
  if (!format) return TEXT;
  if (format === 'json') return { type: 'object' };
  // `adaptSchema` accepts only an object at the top level, so the format is wrapped as a property.
  const { schema } = adaptSchema({ ...format, properties: { answer: format } });
  return simplifySchema(valueAt(schema, ['properties', 'answer']) ?? {});
}

/**
 * Builds the schema of a guided reply: a plan, and then calls or an answer. A small model chooses
 * better once it has put its plan in words.
 */
export function buildReplySchema(tools: readonly ToolSpec[], format?: ReplyFormat): JsonObject {
  const calls = tools.map(({ name, parameters }) =>
    strictObject({
      name: { const: name },
      arguments: simplifySchema(adaptSchema(parameters).schema),
    }),
  );
  // Given several tools, a small model considers only the first, unless it has to name the closest
  // one.
  const names = tools.map(({ name }) => name);
  const leadingFields = { ...(names.length > 1 && { closest_tool: { enum: names } }), plan: TEXT };
  const withAnswer = strictObject({ ...leadingFields, answer: buildAnswerSchema(format) });
  const withCalls = strictObject({
    ...leadingFields,
    calls: { type: 'array', minItems: 1, items: { anyOf: calls } },
  });
  // A model often begins a list of calls that it means to leave empty. Without this form, it would
  // have to invent a call.
  const withEmptyCalls = strictObject({
    ...leadingFields,
    calls: { type: 'array', items: TEXT, maxItems: 0 },
    answer: buildAnswerSchema(format),
  });
  return tools.length > 0 ? { anyOf: [withCalls, withEmptyCalls, withAnswer] } : withAnswer;
}

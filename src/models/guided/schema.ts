import type { ReplyFormat, ToolSpec } from '../../agent';
import { isJsonObject, valueAt, type Json, type JsonObject } from '../../formats/json';
import { adaptSchema } from '../ollama/schema';

/** A server makes a grammar of the schema, and fails on much else. Arguments are checked in full afterwards. */
function shapeOf(schema: Json): JsonObject {
  const {
    type,
    enum: values,
    anyOf,
    items,
    properties,
    required,
  } = isJsonObject(schema) ? schema : ({} as JsonObject);
  if (Array.isArray(values) && values.length > 0) return { enum: values };
  if (Array.isArray(anyOf) && anyOf.length > 0) return { anyOf: anyOf.map(shapeOf) };
  const inner = Object.entries(isJsonObject(properties) ? properties : {});
  const needed = inner
    .map(([name]) => name)
    .filter((name) => Array.isArray(required) && required.includes(name));
  return {
    ...(type && { type }),
    ...(isJsonObject(items) && { items: shapeOf(items) }),
    ...(inner.length > 0 && {
      properties: Object.fromEntries(inner.map(([name, one]) => [name, shapeOf(one)])),
      required: needed,
    }),
  };
}

/** Its keys are written in this order. */
const record = (properties: JsonObject): JsonObject => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
  additionalProperties: false,
});

const TEXT = { type: 'string' };

function answerIn(format: ReplyFormat | undefined): JsonObject {
  if (!format) return TEXT;
  if (format === 'json') return { type: 'object' };
  // Only below the top is every kind of schema taken.
  const { schema } = adaptSchema({ ...format, properties: { answer: format } });
  return shapeOf(valueAt(schema, ['properties', 'answer']) ?? {});
}

/** A reply is a plan, and then calls or an answer. A small model chooses better once it has put the plan in words. */
export function buildReplySchema(tools: readonly ToolSpec[], format?: ReplyFormat): JsonObject {
  const calls = tools.map(({ name, parameters }) =>
    record({ name: { const: name }, arguments: shapeOf(adaptSchema(parameters).schema) }),
  );
  // Of several tools, a small model weighs only the first unless it has had to name one.
  const names = tools.map(({ name }) => name);
  const opening = { ...(names.length > 1 && { closest_tool: { enum: names } }), plan: TEXT };
  const answering = record({ ...opening, answer: answerIn(format) });
  const calling = record({
    ...opening,
    calls: { type: 'array', minItems: 1, items: { anyOf: calls } },
  });
  // A model often begins a list of calls that it means to leave empty. Without this way out, it would have to make one up.
  const declining = record({
    ...opening,
    calls: { type: 'array', items: TEXT, maxItems: 0 },
    answer: answerIn(format),
  });
  return tools.length > 0 ? { anyOf: [calling, declining, answering] } : answering;
}

import { isJsonObject, pointerKeys, valueAt, type Json, type JsonObject } from '../../formats/json';

/** Ollama decodes a tool's parameters into fixed structs, which have room for these keywords only. */
const KEPT_AT_ROOT = ['type', 'properties', 'required', 'items', '$defs'];
const KEPT = ['type', 'description', 'enum', 'items', 'anyOf', 'properties', 'required'];

/** Dropped, but worth a few words in the description. */
const DESCRIBED = [
  ...['default', 'format', 'pattern', 'examples', 'minLength', 'maxLength', 'minItems', 'maxItems'],
  ...['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf', 'uniqueItems'],
];

/** Of no use to a model, or put in their place by `$ref`. */
const UNMISSED = ['$schema', '$id', '$comment', 'title', 'definitions'];

const isStrings = (value: Json): boolean =>
  Array.isArray(value) && value.every((item) => typeof item === 'string');

/** One of these in the wrong form fails the whole request. */
const WELL_FORMED: Record<string, (value: Json) => boolean> = {
  type: (value) => typeof value === 'string' || isStrings(value),
  description: (value) => typeof value === 'string',
  properties: isJsonObject,
  required: isStrings,
  enum: Array.isArray,
  anyOf: Array.isArray,
};

/** References that each name several others could unfold without bound. */
const MAX_INLINED = 200;

export interface AdaptedSchema {
  schema: JsonObject;
  /** For the tool's author: what the model will not be shown as it was written. */
  warnings: string[];
}

/** A tool's parameters as they should be sent, so that Ollama rejects none and loses little. */
export function adaptSchema(root: JsonObject): AdaptedSchema {
  const warnings: string[] = [];
  let inlined = 0;

  function inline(node: JsonObject, open: string[], at: string): [JsonObject, string[]] {
    const { $ref, ...rest } = node;
    if (typeof $ref !== 'string') return [node, open];
    const target = $ref.startsWith('#') ? valueAt(root, pointerKeys($ref)) : undefined;
    if (isJsonObject(target) && !open.includes($ref) && inlined++ < MAX_INLINED) {
      return inline({ ...target, ...rest }, [...open, $ref], at);
    }
    warnings.push(`Ollama drops $ref, and the one at ${at} cannot be written out in its place.`);
    return [rest, open];
  }

  function adapt(given: Json, path: string[], refs: string[], keptWhole = false): JsonObject {
    const at = path.join('.') || 'the top';
    if (!isJsonObject(given)) {
      warnings.push(
        `Ollama rejects ${JSON.stringify(given)} as the schema of ${at}, so {} is sent.`,
      );
      return {};
    }
    const [inlinedNode, open] = inline(given, refs, at);
    const isRoot = path.length === 0;
    const node = isRoot ? { ...inlinedNode } : withSynonyms(inlinedNode);

    for (const [key, isWellFormed] of Object.entries(WELL_FORMED)) {
      const value = node[key];
      if (
        value === undefined ||
        (isWellFormed(value) && !(isRoot && key === 'type' && value !== 'object'))
      )
        continue;
      warnings.push(`Ollama rejects ${key}: ${JSON.stringify(value)} at ${at}, so it is left out.`);
      Reflect.deleteProperty(node, key);
    }

    const kept = [...(isRoot ? KEPT_AT_ROOT : KEPT), ...UNMISSED];
    const dropped = keptWhole ? [] : Object.keys(node).filter((key) => !kept.includes(key));
    const described = isRoot ? [] : dropped.filter((key) => DESCRIBED.includes(key));
    const lost = dropped.filter((key) => !described.includes(key));
    if (described.length > 0) {
      const notes = described.map((key) => `${key}: ${JSON.stringify(node[key])}`).join(', ');
      node.description = `${(node.description as string | undefined) ?? ''} (${notes})`.trim();
    }
    // Examples are only for reading, and so lose nothing there.
    const weakened = described.filter((key) => key !== 'examples');
    if (weakened.length > 0)
      warnings.push(
        `Ollama drops ${weakened.join(', ')} at ${at}, so the model reads it in the description.`,
      );
    if (lost.length > 0)
      warnings.push(`Ollama drops ${lost.join(', ')} at ${at}, so the model never sees it.`);

    const { properties, anyOf, items } = node;
    if (isJsonObject(properties)) {
      const entries = Object.entries(properties);
      node.properties = Object.fromEntries(
        entries.map(([key, child]) => [key, adapt(child, [...path, key], open, keptWhole)]),
      );
    }
    if (Array.isArray(anyOf))
      node.anyOf = anyOf.map((child, index) =>
        adapt(child, [...path, `anyOf.${index}`], open, keptWhole),
      );
    if (isJsonObject(items)) node.items = adapt(items, [...path, 'items'], open, true);
    return node;
  }

  return { schema: { type: 'object', ...adapt(root, [], ['#']) }, warnings };
}

/** Says the same in keywords that Ollama keeps. */
function withSynonyms(given: JsonObject): JsonObject {
  const { const: only, oneOf, ...node } = given;
  if (only !== undefined) node.enum = [only];
  if (oneOf !== undefined) node[node.anyOf ? 'oneOf' : 'anyOf'] = oneOf;
  return node;
}

import { isJsonObject, pointerKeys, valueAt, type Json, type JsonObject } from '../../formats/json';

/** Ollama decodes a tool's parameters into fixed structs, which have room for these keywords only. */
const KEPT_AT_ROOT = ['type', 'properties', 'required', 'items', '$defs'];
const KEPT_BELOW_ROOT = ['type', 'description', 'enum', 'items', 'anyOf', 'properties', 'required'];

/** Ollama drops these keywords, but they help a model, so they are added to the description. */
const MOVED_TO_DESCRIPTION = [
  'default',
  'format',
  'pattern',
  'examples',
  'minLength',
  'maxLength',
  'minItems',
  'maxItems',
  'minimum',
  'maximum',
  'exclusiveMinimum',
  'exclusiveMaximum',
  'multipleOf',
  'uniqueItems',
];

/** These keywords need no warning: a model has no use for them, or `$ref` is inlined from them. */
const DROPPED_SILENTLY = ['$schema', '$id', '$comment', 'title', 'definitions'];

const isStringList = (value: Json): boolean =>
  Array.isArray(value) && value.every((item) => typeof item === 'string');

/** Ollama fails the whole request if one of these keywords has the wrong form. */
const WELL_FORMED: Record<string, (value: Json) => boolean> = {
  type: (value) => typeof value === 'string' || isStringList(value),
  description: (value) => typeof value === 'string',
  properties: isJsonObject,
  required: isStringList,
  enum: Array.isArray,
  anyOf: Array.isArray,
};

/** References that each name several others could otherwise expand without limit. */
const MAX_INLINED = 200;

export interface AdaptedSchema {
  schema: JsonObject;
  /** These tell the tool's author which parts the model will not see as they were written. */
  warnings: string[];
}

/** Rewrites a tool's parameters so that Ollama accepts them and drops as little as possible. */
export function adaptSchema(root: JsonObject): AdaptedSchema {
  const warnings: string[] = [];
  let inlinedCount = 0;

  /**
   * Replaces a `$ref` by its target. `openRefs` are the references being expanded, which reveal a
   * loop.
   */
  function inlineRef(
    node: JsonObject,
    openRefs: string[],
    location: string,
  ): [JsonObject, string[]] {
    const { $ref, ...rest } = node;
    if (typeof $ref !== 'string') return [node, openRefs];
    const target = $ref.startsWith('#') ? valueAt(root, pointerKeys($ref)) : undefined;
    if (isJsonObject(target) && !openRefs.includes($ref) && inlinedCount++ < MAX_INLINED) {
      return inlineRef({ ...target, ...rest }, [...openRefs, $ref], location);
    }
    warnings.push(
      `Ollama drops $ref, and the one at ${location} cannot be written out in its place.`,
    );
    return [rest, openRefs];
  }

  function adapt(
    schema: Json,
    path: string[],
    outerRefs: string[],
    keepsAllKeywords = false,
  ): JsonObject {
    const location = path.join('.') || 'the top';
    if (!isJsonObject(schema)) {
      warnings.push(
        `Ollama rejects ${JSON.stringify(schema)} as the schema of ${location}, so {} is sent.`,
      );
      return {};
    }
    const [inlinedNode, openRefs] = inlineRef(schema, outerRefs, location);
    const isRoot = path.length === 0;
    const node = isRoot ? { ...inlinedNode } : withSynonyms(inlinedNode);

    for (const [key, isWellFormed] of Object.entries(WELL_FORMED)) {
      const value = node[key];
      if (value === undefined) continue;
      const isWrongRootType = isRoot && key === 'type' && value !== 'object';
      if (isWellFormed(value) && !isWrongRootType) continue;
      warnings.push(
        `Ollama rejects ${key}: ${JSON.stringify(value)} at ${location}, so it is left out.`,
      );
      Reflect.deleteProperty(node, key);
    }

    const kept = [...(isRoot ? KEPT_AT_ROOT : KEPT_BELOW_ROOT), ...DROPPED_SILENTLY];
    const dropped = keepsAllKeywords ? [] : Object.keys(node).filter((key) => !kept.includes(key));
    const described = isRoot ? [] : dropped.filter((key) => MOVED_TO_DESCRIPTION.includes(key));
    const lost = dropped.filter((key) => !described.includes(key));
    if (described.length > 0) {
      const notes = described.map((key) => describeKeyword(key, node[key] ?? null)).join(', ');
      node.description = `${(node.description as string | undefined) ?? ''} (${notes})`.trim();
    }
    // Examples constrain nothing, so moving them to the description needs no warning.
    const weakened = described.filter((key) => key !== 'examples');
    if (weakened.length > 0)
      warnings.push(
        `Ollama drops ${weakened.join(', ')} at ${location}, so the model reads it in the description.`,
      );
    if (lost.length > 0)
      warnings.push(`Ollama drops ${lost.join(', ')} at ${location}, so the model never sees it.`);

    const { properties, anyOf, items } = node;
    if (isJsonObject(properties)) {
      const entries = Object.entries(properties);
      node.properties = Object.fromEntries(
        entries.map(([key, child]) => [
          key,
          adapt(child, [...path, key], openRefs, keepsAllKeywords),
        ]),
      );
    }
    if (Array.isArray(anyOf))
      node.anyOf = anyOf.map((child, index) =>
        adapt(child, [...path, `anyOf.${index}`], openRefs, keepsAllKeywords),
      );
    // Ollama passes `items` on as it is, with all of its keywords.
    if (isJsonObject(items)) node.items = adapt(items, [...path, 'items'], openRefs, true);
    return node;
  }

  return { schema: { type: 'object', ...adapt(root, [], ['#']) }, warnings };
}

/** Rewrites `const` and `oneOf` as `enum` and `anyOf`, which Ollama keeps. */
function withSynonyms(schema: JsonObject): JsonObject {
  const { const: constant, oneOf, ...node } = schema;
  if (constant !== undefined) node.enum = [constant];
  if (oneOf !== undefined) node[node.anyOf ? 'oneOf' : 'anyOf'] = oneOf;
  return node;
}

/** A small model copies brackets and quotes into its argument, so examples and defaults are written as bare values. */
function describeKeyword(keyword: string, value: Json): string {
  const write = (item: Json): string =>
    typeof item === 'string' && item ? item : JSON.stringify(item);
  if (keyword === 'examples' && Array.isArray(value))
    return `for example: ${value.map(write).join(' or ')}`;
  return `${keyword}: ${write(value)}`;
}

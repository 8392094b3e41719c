import { isJsonObject, parseJson, type Json, type JsonObject } from '../../formats/json';
import { checkAgainstSchema } from '../../formats/schema-check';
import { findPatternError, PatternCache } from '../../policy/patterns';
import { ATTR } from '../../telemetry/names';
import { spanMs, type Span } from '../../telemetry/trace';
import {
  defineEvaluator,
  failIf,
  previewJson,
  STRING,
  STRING_LIST,
  WHOLE_NUMBER,
} from './evaluator';
import { DURATION, durationToMs, equals, type Duration } from './python';

interface MatchContext {
  span: Span;
  spans: readonly Span[];
  /** The query that the condition is part of. */
  query: JsonObject;
}

/** Lists the spans that are related to a span in some way, such as its children. */
type Relation = (context: MatchContext, stop?: JsonObject) => Span[];

const children: Relation = ({ span, spans }) => spans.filter(({ parent }) => parent === span.id);
const parents: Relation = ({ span, spans }) => spans.filter(({ id }) => id === span.parent);

/** Follows a relation repeatedly, but not beyond a span that matches `stop`. */
const transitive = (step: Relation): Relation =>
  function follow(context, stop): Span[] {
    return step(context).flatMap((span) => [
      span,
      ...(stop && matches(span, context.spans, stop) ? [] : follow({ ...context, span }, stop)),
    ]);
  };

/** One key of a query: the schema of the key's value, and the test that the key stands for. */
type Condition = [schema: object, test: (value: never, context: MatchContext) => boolean];

const QUERY = { type: 'object' };
const QUERIES = { type: 'array', items: QUERY };

function buildRelationConditions(
  relation: Relation,
  singular: string,
  plural: string,
  countName: string,
): Record<string, Condition> {
  const matchRelatives = (query: JsonObject, context: MatchContext): boolean[] =>
    relation(context, context.query.stop_recursing_when as JsonObject | undefined).map((span) =>
      matches(span, context.spans, query),
    );
  return {
    [`min_${countName}`]: [WHOLE_NUMBER, (min: number, context) => relation(context).length >= min],
    [`max_${countName}`]: [WHOLE_NUMBER, (max: number, context) => relation(context).length <= max],
    [`some_${singular}_has`]: [
      QUERY,
      (query, context) => matchRelatives(query, context).includes(true),
    ],
    [`all_${plural}_have`]: [
      QUERY,
      (query, context) => !matchRelatives(query, context).includes(false),
    ],
    [`no_${singular}_has`]: [
      QUERY,
      (query, context) => !matchRelatives(query, context).includes(true),
    ],
  };
}

const readAttributes = ({ attributes, content }: Span): JsonObject => ({
  ...attributes,
  ...content,
});

/** An attribute stores an object or a list as JSON text. */
const attributeEquals = (actual: Json | undefined, expected: Json): boolean =>
  equals(actual, expected) ||
  (typeof actual === 'string' &&
    typeof expected === 'object' &&
    equals(parseJson(actual), expected));

const CONDITIONS: Record<string, Condition> = {
  name_equals: [STRING, (name: string, { span }) => span.name === name],
  name_contains: [STRING, (part: string, { span }) => span.name.includes(part)],
  name_matches_regex: [
    STRING,
    (pattern: string, { span }) => new PatternCache().test(`^(?:${pattern})`, span.name),
  ],
  has_attributes: [
    { type: 'object' },
    (pairs: JsonObject, { span }) =>
      Object.entries(pairs).every(([key, value]) =>
        attributeEquals(readAttributes(span)[key], value),
      ),
  ],
  has_attribute_keys: [
    STRING_LIST,
    (keys: string[], { span }) => keys.every((key) => Object.hasOwn(readAttributes(span), key)),
  ],
  has_status: [
    { enum: ['unset', 'ok', 'error'] },
    (status: string, { span }) => status === (ATTR.error in span.attributes ? 'error' : 'unset'),
  ],
  min_duration: [DURATION, (min: Duration, { span }) => spanMs(span) >= durationToMs(min)],
  max_duration: [DURATION, (max: Duration, { span }) => spanMs(span) <= durationToMs(max)],
  not_: [QUERY, (query, { span, spans }) => !matches(span, spans, query)],
  and_: [
    QUERIES,
    (all: JsonObject[], { span, spans }) => all.every((query) => matches(span, spans, query)),
  ],
  or_: [
    QUERIES,
    (all: JsonObject[], { span, spans }) => all.some((query) => matches(span, spans, query)),
  ],
  stop_recursing_when: [QUERY, () => true],
  ...buildRelationConditions(children, 'child', 'children', 'child_count'),
  ...buildRelationConditions(transitive(children), 'descendant', 'descendants', 'descendant_count'),
  ...buildRelationConditions(transitive(parents), 'ancestor', 'ancestors', 'depth'),
};

function matches(span: Span, spans: readonly Span[], query: JsonObject): boolean {
  return Object.entries(query).every(([key, value]) =>
    CONDITIONS[key]?.[1](value as never, { span, spans, query }),
  );
}

const SCHEMA = {
  additionalProperties: false,
  properties: Object.fromEntries(
    Object.entries(CONDITIONS).map(([key, [schema]]) => [key, schema]),
  ),
};

function validateQuery(query: JsonObject): string | undefined {
  const read = checkAgainstSchema(SCHEMA, query, 'The query');
  if (!read.ok) return read.message;
  const { name_matches_regex: pattern, has_attributes, ...others } = query;
  const error = typeof pattern === 'string' && findPatternError(pattern);
  if (error) return `name_matches_regex ${error}`;
  return Object.values(others).flat().filter(isJsonObject).map(validateQuery).find(Boolean);
}

export const HasMatchingSpan = defineEvaluator<{ query: JsonObject }>({
  parameters: { query: QUERY },
  required: ['query'],
  validate: ({ query }) => validateQuery(query),
  evaluate: ({ query }, { trace: { spans } }) =>
    failIf(
      !spans.some((span) => matches(span, spans, query)) &&
        `No span matches ${previewJson(query)}. The spans are: ${[...new Set(spans.map(({ name }) => name))].join(', ')}.`,
    ),
});

import { isJsonObject, parseJson, type Json, type JsonObject } from '../../formats/json';
import { checkAgainstSchema } from '../../formats/schema-check';
import { patternFault, Patterns } from '../../policy/patterns';
import { ATTR } from '../../telemetry/names';
import { lengthOf, type Span } from '../../telemetry/trace';
import { defineEvaluator, failIf, STRING, STRING_LIST, WHOLE_NUMBER } from './evaluator';
import { DURATION, durationToMs, equals, type Duration } from './python';

interface Place {
  span: Span;
  spans: readonly Span[];
  /** The query that the condition is part of. */
  query: JsonObject;
}

type Kin = (place: Place, stop?: JsonObject) => Span[];

const children: Kin = ({ span, spans }) => spans.filter(({ parent }) => parent === span.id);
const parents: Kin = ({ span, spans }) => spans.filter(({ id }) => id === span.parent);

/** All that are reached step by step, going no further from one that matches `stop`. */
const repeating = (step: Kin): Kin =>
  function reach(place, stop): Span[] {
    return step(place).flatMap((span) => [
      span,
      ...(stop && matches(span, place.spans, stop) ? [] : reach({ ...place, span }, stop)),
    ]);
  };

/** The schema of its value, and its test. */
type Condition = [schema: object, holds: (value: never, place: Place) => boolean];

const QUERY = { type: 'object' };
const QUERIES = { type: 'array', items: QUERY };

function conditionsOn(
  kin: Kin,
  one: string,
  many: string,
  count: string,
): Record<string, Condition> {
  const verdicts = (query: JsonObject, place: Place): boolean[] =>
    kin(place, place.query.stop_recursing_when as JsonObject | undefined).map((span) =>
      matches(span, place.spans, query),
    );
  return {
    [`min_${count}`]: [WHOLE_NUMBER, (least: number, place) => kin(place).length >= least],
    [`max_${count}`]: [WHOLE_NUMBER, (most: number, place) => kin(place).length <= most],
    [`some_${one}_has`]: [QUERY, (query, place) => verdicts(query, place).includes(true)],
    [`all_${many}_have`]: [QUERY, (query, place) => !verdicts(query, place).includes(false)],
    [`no_${one}_has`]: [QUERY, (query, place) => !verdicts(query, place).includes(true)],
  };
}

const attributesOf = ({ attributes, content }: Span): JsonObject => ({ ...attributes, ...content });

/** An attribute holds structure as JSON text. */
const isValue = (held: Json | undefined, wanted: Json): boolean =>
  equals(held, wanted) ||
  (typeof held === 'string' && typeof wanted === 'object' && equals(parseJson(held), wanted));

const CONDITIONS: Record<string, Condition> = {
  name_equals: [STRING, (name: string, { span }) => span.name === name],
  name_contains: [STRING, (part: string, { span }) => span.name.includes(part)],
  name_matches_regex: [
    STRING,
    (pattern: string, { span }) => new Patterns().test(`^(?:${pattern})`, span.name),
  ],
  has_attributes: [
    { type: 'object' },
    (pairs: JsonObject, { span }) =>
      Object.entries(pairs).every(([key, value]) => isValue(attributesOf(span)[key], value)),
  ],
  has_attribute_keys: [
    STRING_LIST,
    (keys: string[], { span }) => keys.every((key) => Object.hasOwn(attributesOf(span), key)),
  ],
  has_status: [
    { enum: ['unset', 'ok', 'error'] },
    (status: string, { span }) => status === (ATTR.error in span.attributes ? 'error' : 'unset'),
  ],
  min_duration: [DURATION, (least: Duration, { span }) => lengthOf(span) >= durationToMs(least)],
  max_duration: [DURATION, (most: Duration, { span }) => lengthOf(span) <= durationToMs(most)],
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
  ...conditionsOn(children, 'child', 'children', 'child_count'),
  ...conditionsOn(repeating(children), 'descendant', 'descendants', 'descendant_count'),
  ...conditionsOn(repeating(parents), 'ancestor', 'ancestors', 'depth'),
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

function faultIn(query: JsonObject): string | undefined {
  const read = checkAgainstSchema(SCHEMA, query, 'The query');
  if (!read.ok) return read.message;
  const { name_matches_regex: pattern, has_attributes, ...others } = query;
  const fault = typeof pattern === 'string' && patternFault(pattern);
  if (fault) return `name_matches_regex ${fault}`;
  return Object.values(others).flat().filter(isJsonObject).map(faultIn).find(Boolean);
}

export const HasMatchingSpan = defineEvaluator<{ query: JsonObject }>({
  parameters: { query: QUERY },
  required: ['query'],
  validate: ({ query }) => faultIn(query),
  evaluate: ({ query }, { trace: { spans } }) =>
    failIf(!spans.some((span) => matches(span, spans, query)) && 'No span matches.'),
});

import { Errors } from 'typebox/schema';
import { Site } from './site';

const closed = (required, properties) => ({
  type: 'object',
  required,
  properties,
  additionalProperties: false,
});
const list = (items) => ({ type: 'array', items });
const matching = (pattern) => ({ type: 'string', pattern });
const text = { type: 'string' };
const number = { type: 'number' };
const whole = { type: 'integer', minimum: 0 };
const nanoseconds = matching('^[1-9]\\d{18}$');
const hex = (length) => matching(`^(?!0+$)[0-9a-f]{${length}}$`);

const scalar = {
  stringValue: text,
  boolValue: { type: 'boolean' },
  intValue: { type: 'integer' },
  doubleValue: number,
};
const oneOf = (properties) => ({ ...closed([], properties), minProperties: 1, maxProperties: 1 });
const attributes = list(
  closed(['key', 'value'], {
    key: text,
    value: oneOf({ ...scalar, arrayValue: closed(['values'], { values: list(oneOf(scalar)) }) }),
  }),
);

const span = closed(
  [
    'traceId',
    'spanId',
    'name',
    'kind',
    'startTimeUnixNano',
    'endTimeUnixNano',
    'attributes',
    'status',
  ],
  {
    traceId: hex(32),
    spanId: hex(16),
    parentSpanId: hex(16),
    name: matching('.'),
    kind: { enum: [1, 2, 3, 4, 5] },
    startTimeUnixNano: nanoseconds,
    endTimeUnixNano: nanoseconds,
    attributes,
    status: closed(['code'], { code: { enum: [0, 1, 2] }, message: text }),
    events: { const: [] },
    links: { const: [] },
    flags: whole,
    droppedAttributesCount: whole,
    droppedEventsCount: whole,
    droppedLinksCount: whole,
  },
);

const point = (required, properties) =>
  list(
    closed(['attributes', 'timeUnixNano', ...required], {
      attributes,
      startTimeUnixNano: nanoseconds,
      timeUnixNano: nanoseconds,
      ...properties,
    }),
  );

const metric = closed(['name', 'unit'], {
  name: text,
  unit: text,
  description: text,
  gauge: closed(['dataPoints'], { dataPoints: point(['asDouble'], { asDouble: number }) }),
  histogram: closed(['dataPoints', 'aggregationTemporality'], {
    aggregationTemporality: { enum: [1, 2] },
    dataPoints: point(['count', 'sum', 'bucketCounts', 'explicitBounds'], {
      count: whole,
      sum: number,
      min: number,
      max: number,
      bucketCounts: list(whole),
      explicitBounds: list(number),
    }),
  }),
});

const envelope = (kind, item) =>
  closed([`resource${kind}`], {
    [`resource${kind}`]: list(
      closed(['resource', `scope${kind}`], {
        resource: closed(['attributes'], { attributes, droppedAttributesCount: whole }),
        [`scope${kind}`]: list(
          closed(['scope', kind.toLowerCase()], {
            scope: closed(['name'], { name: text, version: text }),
            [kind.toLowerCase()]: list(item),
          }),
        ),
      }),
    ),
  });

const SCHEMAS = { traces: envelope('Spans', span), metrics: envelope('Metrics', metric) };

const valueOf = (value) => value.arrayValue?.values.map(valueOf) ?? Object.values(value)[0];
const plain = (pairs) => Object.fromEntries(pairs.map(({ key, value }) => [key, valueOf(value)]));

/** How a body breaks the JSON encoding of OTLP. Unlike a real collector, it tolerates no unknown key. */
export function faultsIn(signal, body) {
  const faults = Errors(SCHEMAS[signal], body)[1].map(
    ({ instancePath, message }) => `${instancePath} ${message}`,
  );
  if (faults.length > 0) return faults;
  if (signal === 'metrics') {
    const points = metricsIn(body).flatMap(({ histogram }) => histogram?.dataPoints ?? []);
    const isWhole = ({ count, bucketCounts, explicitBounds }) =>
      bucketCounts.length === explicitBounds.length + 1 &&
      bucketCounts.reduce((a, b) => a + b) === count;
    return points.every(isWhole) ? [] : ["A histogram's buckets do not add up"];
  }
  const spans = spansIn(body);
  return spans.flatMap(({ name, traceId, parentSpanId, start, end }) => {
    const parent = spans.find(
      (other) => other.traceId === traceId && other.spanId === parentSpanId,
    );
    if (parentSpanId && !parent) return `${name} has no parent`;
    return start > end || start < parent?.start || end > parent?.end
      ? `${name} lies outside its parent`
      : [];
  });
}

export const spansIn = ({ resourceSpans }) =>
  resourceSpans.flatMap(({ resource, scopeSpans }) =>
    scopeSpans.flatMap(({ scope, spans }) =>
      spans.map((span) => ({
        ...span,
        start: BigInt(span.startTimeUnixNano),
        end: BigInt(span.endTimeUnixNano),
        attributes: plain(span.attributes),
        resource: plain(resource.attributes),
        scope: scope.name,
      })),
    ),
  );

const metricsIn = ({ resourceMetrics }) =>
  resourceMetrics.flatMap(({ scopeMetrics }) => scopeMetrics.flatMap(({ metrics }) => metrics));

/** A strict receiver of OTLP over HTTP. It refuses what is malformed, and keeps why. */
export class Collector extends Site {
  spans = [];
  /** By name, as last received. */
  metrics = {};
  faults = [];
  /** Answers in its place, where it returns something. */
  intercept = () => undefined;

  answer = async (request) => {
    const intercepted = await this.intercept();
    if (intercepted) return intercepted;
    const [, signal] = /\/v1\/(traces|metrics)$/.exec(request.url) ?? [];
    const body = await request.json();
    const isWellSent =
      signal &&
      request.method === 'POST' &&
      request.headers.get('content-type') === 'application/json';
    const faults = isWellSent ? faultsIn(signal, body) : [`${request.method} ${request.url}`];
    this.faults.push(...faults);
    if (faults.length > 0) return Response.json({ message: faults.join() }, { status: 400 });
    if (signal === 'traces') this.spans.push(...spansIn(body));
    else
      for (const { name, unit, histogram, gauge } of metricsIn(body))
        this.metrics[name] = {
          unit,
          points: (histogram ?? gauge).dataPoints.map((point) => ({
            ...point,
            attributes: plain(point.attributes),
          })),
        };
    return Response.json({});
  };
}

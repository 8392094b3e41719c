import { SpanKind, SpanStatusCode, TraceFlags, type SpanContext } from '@opentelemetry/api';
import { hrTimeDuration, millisToHrTime } from '@opentelemetry/core';
import { JsonTraceSerializer } from '@opentelemetry/otlp-transformer';
import { resourceFromAttributes, type Resource } from '@opentelemetry/resources';
import type { ReadableSpan } from '@opentelemetry/sdk-trace';
import { ATTR } from '../names';
import type { Span, Trace } from '../trace';

/** `instance` tells one page's running totals from another's. */
export function createResource(version: string, instance: string): Resource {
  return resourceFromAttributes({
    'service.name': 'paddock',
    'service.version': version,
    'service.instance.id': instance,
  });
}

const SCOPES = { aps: { name: 'aps' }, paddock: { name: 'paddock' } };

function toStatusCode({ role, attributes }: Span): SpanStatusCode {
  if (ATTR.error in attributes) return SpanStatusCode.ERROR;
  return role === 'policy' ? SpanStatusCode.OK : SpanStatusCode.UNSET;
}

/** Stored spans, in the shape that the SDK exports. */
export function toReadableSpans(
  { id: traceId, spans }: Trace,
  resource: Resource,
  withContent: boolean,
): ReadableSpan[] {
  const buildSpanContext = (spanId: string): SpanContext => ({
    traceId,
    spanId,
    traceFlags: TraceFlags.SAMPLED,
  });
  return spans.map((span) => {
    const { id, parent, name, role, start, end = start, attributes, content } = span;
    const startTime = millisToHrTime(start);
    const endTime = millisToHrTime(end);
    return {
      name,
      resource,
      startTime,
      endTime,
      ended: true,
      links: [],
      events: [],
      kind: role === 'model' || ATTR.peer in attributes ? SpanKind.CLIENT : SpanKind.INTERNAL,
      spanContext: () => buildSpanContext(id),
      parentSpanContext: parent === undefined ? undefined : buildSpanContext(parent),
      duration: hrTimeDuration(startTime, endTime),
      status: { code: toStatusCode(span) },
      attributes: {
        ...attributes,
        ...(ATTR.peer in attributes && { [ATTR.peerName]: attributes[ATTR.peer] }),
        ...(withContent && content),
      },
      instrumentationScope: role === 'policy' ? SCOPES.aps : SCOPES.paddock,
      droppedAttributesCount: 0,
      droppedEventsCount: 0,
      droppedLinksCount: 0,
    };
  });
}

/** One line of an OTLP file, which is also the body of one request. */
export function serializeSpans(spans: ReadableSpan[]): string {
  return `${new TextDecoder().decode(JsonTraceSerializer.serializeRequest(spans))}\n`;
}

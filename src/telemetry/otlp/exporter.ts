import { OTLPMetricExporter } from '@opentelemetry/exporter-metrics-otlp-http';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-http';
import { OTLPTraceExporter as ProtobufTraceExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import type { Resource } from '@opentelemetry/resources';
import type { Destination } from '../settings';
import type { Trace } from '../trace';
import type { Meters } from './meters';
import { send } from './send';
import { toReadableSpans } from './spans';

/** The traces that are yet to be sent. They are stored, so that they outlast the page. */
export interface Outbox {
  oldest(count: number): Promise<Trace[]>;
  remove(ids: string[]): Promise<void>;
}

export interface ExportError {
  message: string;
  /** Retrying cannot help until the user changes something. */
  isPermanent: boolean;
}

const BATCH_TURNS = 20;
const TIMEOUT_MS = 10_000;

/** These statuses mean that the request itself is invalid, so it would never be accepted. */
const REFUSAL_STATUSES = [400, 413, 422];
const UNSUPPORTED_ENCODING = 415;
/** How a backend that takes only traces answers a request with metrics. */
const NO_METRICS_STATUSES = [404, 405, UNSUPPORTED_ENCODING, 501];

function buildExporterOptions(
  { kind, address, name, secret }: Destination,
  signal: 'traces' | 'metrics',
): ConstructorParameters<typeof OTLPTraceExporter>[0] {
  const base = address
    .replace(/\/+$/, '')
    .replace(/(\/api\/public\/otel)?(\/v1\/(traces|metrics))?$/, '');
  let headers: Record<string, string> = {};
  if (kind === 'langfuse')
    headers = {
      Authorization: `Basic ${btoa(`${name}:${secret}`)}`,
      'x-langfuse-ingestion-version': '4',
    };
  else if (secret) headers = { [name]: secret };
  return {
    url: `${base}${kind === 'langfuse' ? '/api/public/otel' : ''}/v1/${signal}`,
    headers,
    timeoutMillis: TIMEOUT_MS,
  };
}

function describeFailure(status: number, { address }: Destination): ExportError {
  if (!status)
    return {
      isPermanent: false,
      message: `${address} is down, slow or busy, or does not allow this page's origin (CORS).`,
    };
  const advice =
    status === 401 || status === 403
      ? 'Check the key.'
      : 'Check the address, and that it takes OTLP over HTTP.';
  return { isPermanent: true, message: `${address} answered with the status ${status}. ${advice}` };
}

/**
 * Sends the unsent traces, oldest first, and then the metrics. Returns the error, if there was
 * one.
 */
export async function exportTelemetry(
  outbox: Outbox,
  destination: Destination,
  { resource, meters, withContent }: { resource: Resource; meters: Meters; withContent: boolean },
): Promise<ExportError | undefined> {
  const options = buildExporterOptions(destination, 'traces');
  let isProtobuf = false;
  let refusal: ExportError | undefined;
  let batchSize = BATCH_TURNS;
  for (;;) {
    const traces = await outbox.oldest(batchSize);
    if (traces.length === 0) break;
    const { status, rejection } = await send(
      isProtobuf ? new ProtobufTraceExporter(options) : new OTLPTraceExporter(options),
      traces.flatMap((trace) => toReadableSpans(trace, resource, withContent)),
    );
    if (status === UNSUPPORTED_ENCODING && !isProtobuf) {
      isProtobuf = true;
      continue;
    }
    if (rejection) refusal = { isPermanent: false, message: `${destination.address} ${rejection}` };
    if (status !== undefined && !REFUSAL_STATUSES.includes(status))
      return describeFailure(status, destination);
    if (status && traces.length > 1) {
      // One trace may be to blame, and is found by sending them singly.
      batchSize = 1;
      continue;
    }
    if (status)
      refusal = {
        isPermanent: false,
        message: `${destination.address} refused a trace with the status ${status}. It is not sent again.`,
      };
    await outbox.remove(traces.map(({ id }) => id));
    for (const trace of traces) meters.count(trace);
  }
  // Langfuse takes metrics only to discard them.
  if (destination.kind === 'langfuse') return refusal;
  const { status } = await send(
    new OTLPMetricExporter(buildExporterOptions(destination, 'metrics')),
    await meters.collect(),
  );
  if (refusal || status === undefined || NO_METRICS_STATUSES.includes(status)) return refusal;
  const { message } = describeFailure(status, destination);
  return { isPermanent: false, message: `The metrics were not sent. ${message}` };
}

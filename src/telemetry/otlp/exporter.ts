import type { ExportResult } from '@opentelemetry/core';
import { OTLPMetricExporter } from '@opentelemetry/exporter-metrics-otlp-http';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-http';
import type { Resource } from '@opentelemetry/resources';
import type { Destination } from '../settings';
import type { Trace } from '../trace';
import type { Meters } from './meters';
import { toReadableSpans } from './spans';

/** The traces that are yet to be sent. They are stored, so that they outlast the page. */
export interface Outbox {
  oldest(count: number): Promise<Trace[]>;
  remove(ids: string[]): Promise<void>;
}

export interface ExportError {
  message: string;
  /** Trying again is of no use until the user changes something. */
  isPermanent: boolean;
}

const BATCH_TURNS = 20;
const TIMEOUT_MS = 10_000;

/** These say that the request itself is at fault, so it would never be taken. */
const REFUSALS = [400, 413, 422];

function connectionFor(
  { kind, address, name, secret }: Destination,
  signal: 'traces' | 'metrics',
): ConstructorParameters<typeof OTLPTraceExporter>[0] {
  const base = address
    .replace(/\/+$/, '')
    .replace(/(\/api\/public\/otel)?(\/v1\/(traces|metrics))?$/, '');
  const headers =
    kind === 'langfuse'
      ? { Authorization: `Basic ${btoa(`${name}:${secret}`)}`, 'x-langfuse-ingestion-version': '4' }
      : secret
        ? { [name]: secret }
        : {};
  return {
    url: `${base}${kind === 'langfuse' ? '/api/public/otel' : ''}/v1/${signal}`,
    headers,
    timeoutMillis: TIMEOUT_MS,
  };
}

/** The status of a refusal, 0 if trying again may help, or `undefined` if all went well. */
function attempt<T>(
  exporter: { export(items: T, done: (result: ExportResult) => void): void },
  items: T,
): Promise<number | undefined> {
  return new Promise((resolve) =>
    exporter.export(items, ({ error }) => {
      // In Node the error has the status as its code, and in a browser only in its words.
      const status =
        error &&
        Number((error as { code?: unknown }).code ?? /status (\d+)/.exec(error.message)?.[1]);
      resolve(error && (status || 0));
    }),
  );
}

function troubleOf(status: number, { address }: Destination): ExportError {
  if (!status)
    return {
      isPermanent: false,
      message: `${address} is down, slow or busy, or does not allow this page's origin (CORS).`,
    };
  const advice =
    status === 401 || status === 403
      ? 'Check the key.'
      : 'Check the address, and that it takes OTLP as JSON.';
  return { isPermanent: true, message: `${address} answered with the status ${status}. ${advice}` };
}

/** Sends what waits, oldest first, and then the metrics. It gives what stopped it, if anything did. */
export async function exportTelemetry(
  outbox: Outbox,
  destination: Destination,
  { resource, meters, withContent }: { resource: Resource; meters: Meters; withContent: boolean },
): Promise<ExportError | undefined> {
  const exporter = new OTLPTraceExporter(connectionFor(destination, 'traces'));
  let refusal: ExportError | undefined;
  let size = BATCH_TURNS;
  for (let traces; (traces = await outbox.oldest(size)).length > 0;) {
    const status = await attempt(
      exporter,
      traces.flatMap((trace) => toReadableSpans(trace, resource, withContent)),
    );
    if (status !== undefined && !REFUSALS.includes(status)) return troubleOf(status, destination);
    if (status && traces.length > 1) {
      // One trace may be to blame, and is found by sending them singly.
      size = 1;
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
  const status = await attempt(
    new OTLPMetricExporter(connectionFor(destination, 'metrics')),
    await meters.collect(),
  );
  // Many backends take traces only.
  return (
    refusal ??
    (status === undefined || status === 404
      ? undefined
      : { ...troubleOf(status, destination), isPermanent: false })
  );
}

import type { Histogram, Meter } from '@opentelemetry/api';
import type { Resource } from '@opentelemetry/resources';
import { MeterProvider, MetricReader, type ResourceMetrics } from '@opentelemetry/sdk-metrics';
import { ATTR, GAUGES, HISTOGRAMS } from '../names';
import { omitUnknown, readNumber, spanMs, type Attributes, type Span, type Trace } from '../trace';

/** The current readings of each gauge. A gauge whose value is unknown has none. */
export type GaugeReadings = Record<
  keyof typeof GAUGES,
  { value: number; attributes: Attributes }[]
>;

const DIMENSIONS = [
  ATTR.operation,
  ATTR.provider,
  ATTR.model,
  ATTR.responseModel,
  ATTR.address,
  ATTR.port,
  ATTR.simulated,
];

class OnDemandReader extends MetricReader {
  protected onForceFlush = (): Promise<void> => Promise.resolve();
  protected onShutdown = (): Promise<void> => Promise.resolve();
}

/** Running totals of the requests in traces. They are cumulative, so an export that is lost loses nothing. */
export class Meters {
  readonly #reader = new OnDemandReader();
  readonly #meter: Meter;
  readonly #histograms = new Map<keyof typeof HISTOGRAMS, Histogram>();

  constructor(resource: Resource, read: () => GaugeReadings) {
    this.#meter = new MeterProvider({ resource, readers: [this.#reader] }).getMeter('paddock');
    for (const key of Object.keys(GAUGES) as (keyof GaugeReadings)[]) {
      const [name, unit] = GAUGES[key];
      this.#meter.createObservableGauge(name, { unit }).addCallback((result) => {
        for (const { value, attributes } of read()[key]) result.observe(value, attributes);
      });
    }
  }

  count({ spans }: Trace): void {
    for (const span of spans)
      if (span.role === 'model' && !(ATTR.ending in span.attributes)) this.#countRequest(span);
  }

  async collect(): Promise<ResourceMetrics> {
    return (await this.#reader.collect()).resourceMetrics;
  }

  #countRequest(span: Span): void {
    // A missing attribute becomes NaN, which spreads through the arithmetic and is then not
    // recorded.
    const readOrNaN = (name: string): number => readNumber(span, name) ?? NaN;
    const dimensions = Object.fromEntries(DIMENSIONS.map((name) => [name, span.attributes[name]]));
    const record = (key: keyof typeof HISTOGRAMS, value: number, extraAttributes = {}): void => {
      if (Number.isFinite(value) && value >= 0)
        this.#histogram(key).record(value, omitUnknown({ ...dimensions, ...extraAttributes }));
    };
    const seconds = spanMs(span) / 1000;
    record('tokens', readOrNaN(ATTR.inputTokens), { [ATTR.tokenType]: 'input' });
    record('tokens', readOrNaN(ATTR.outputTokens), { [ATTR.tokenType]: 'output' });
    record('duration', seconds, { [ATTR.error]: span.attributes[ATTR.error] });
    record('firstChunk', readOrNaN(ATTR.firstChunk));
    record('perChunk', (seconds - readOrNaN(ATTR.firstChunk)) / (readOrNaN(ATTR.chunks) - 1));
    record('serving', readOrNaN(ATTR.serving));
    record('firstToken', readOrNaN(ATTR.serving) - readOrNaN(ATTR.generating));
    if (readOrNaN(ATTR.outputTokens) > 1)
      record('perToken', readOrNaN(ATTR.generating) / readOrNaN(ATTR.outputTokens));
  }

  #histogram(key: keyof typeof HISTOGRAMS): Histogram {
    const [name, unit, explicitBucketBoundaries] = HISTOGRAMS[key];
    const histogram =
      this.#histograms.get(key) ??
      this.#meter.createHistogram(name, { unit, advice: { explicitBucketBoundaries } });
    this.#histograms.set(key, histogram);
    return histogram;
  }
}

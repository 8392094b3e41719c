import { untrack } from 'svelte';
import { version } from '../../../../package.json';
import { newId } from '../../../agent';
import { errorMessage } from '../../../formats/result';
import { serverAttributes } from '../../../telemetry/attributes';
import { ATTR } from '../../../telemetry/names';
import type { ExportError } from '../../../telemetry/otlp/exporter';
import type { GaugeReadings } from '../../../telemetry/otlp/meters';
import { vramShare } from '../../../telemetry/settings';
import { download } from '../../browser/download';
import type { Services } from '../app';
import { once } from '../loading/once';
import type { ServerWatch } from './server-watch.svelte';

/** How often the gauges are sent, and a collector that was down is tried again. */
const PERIOD_MS = 30_000;

/** Sends stored spans, and metrics, apart from any turn. Nothing waits for it. */
export class TraceExport {
  error = $state.raw<ExportError>();
  isSending = $state(false);
  /** When all that waited was last sent. */
  sentAt = $state<number>();
  #isDue = false;
  readonly #services: Services;
  readonly #server: ServerWatch;

  readonly #sdk = once(async () => {
    const [courier, { Meters }, spans] = await Promise.all([
      import('../../../telemetry/otlp/exporter'),
      import('../../../telemetry/otlp/meters'),
      import('../../../telemetry/otlp/spans'),
    ]);
    const resource = spans.createResource(version, newId());
    return {
      ...courier,
      ...spans,
      resource,
      meters: new Meters(resource, () => this.#readGauges()),
    };
  });

  constructor(services: Services, server: ServerWatch) {
    this.#services = services;
    this.#server = server;
    const { preferences } = services;
    const kind = $derived(preferences.telemetry.destination?.kind);
    $effect.root(() => {
      $effect(() => (kind === 'collector' ? server.watch() : undefined));
      $effect(() => {
        if (!kind) return undefined;
        untrack(() => void this.send());
        const timer = setInterval(() => this.sendIfUseful(), PERIOD_MS);
        return () => clearInterval(timer);
      });
    });
  }

  /** Sends, unless that is known to be of no use. */
  sendIfUseful(): void {
    if (!this.error?.isPermanent) void this.send();
  }

  async send(): Promise<void> {
    this.#isDue = true;
    if (this.isSending) return;
    this.isSending = true;
    while (this.#isDue) {
      this.#isDue = false;
      // Without the lock, two tabs would each send the same spans.
      const sending =
        'locks' in navigator
          ? navigator.locks.request('paddock export', () => this.#deliver())
          : this.#deliver();
      this.error = await sending.catch((error: unknown) => ({
        message: errorMessage(error),
        isPermanent: false,
      }));
    }
    this.isSending = false;
  }

  /** Saves traces as an OTLP file, a line for each. */
  async download(ids: string[]): Promise<void> {
    const { store, preferences, notices } = this.#services;
    try {
      const { serializeSpans, toReadableSpans, resource } = await this.#sdk();
      const lines = [];
      for (const id of ids) {
        const trace = await store.turns.trace(id);
        if (trace)
          lines.push(
            serializeSpans(toReadableSpans(trace, resource, !!preferences.telemetry.content)),
          );
      }
      download('traces.otlp.jsonl', new Blob(lines));
    } catch (error) {
      notices.show({ tone: 'bad', text: `The traces were not saved: ${errorMessage(error)}` });
    }
  }

  async #deliver(): Promise<ExportError | undefined> {
    const { store, preferences, activity } = this.#services;
    const { destination, content = false } = preferences.telemetry;
    if (!destination) return undefined;
    const { exportTelemetry, resource, meters } = await this.#sdk();
    const outbox = {
      // The user may change their mind between two batches.
      oldest: async (count: number) =>
        preferences.telemetry.destination === destination &&
        !!preferences.telemetry.content === content
          ? store.turns.unsent(count)
          : [],
      async remove(ids: string[]) {
        await store.turns.markSent(ids);
        activity.traceVersion++;
      },
    };
    const trouble = await exportTelemetry(outbox, destination, {
      resource,
      meters,
      withContent: content,
    });
    if (!trouble) this.sentAt = Date.now();
    return trouble;
  }

  #readGauges(): GaugeReadings {
    const { connection, preferences } = this.#services;
    const { loaded } = this.#server;
    const isSimulated = connection.models.some(
      ({ simulated, serverName }) => simulated && !serverName,
    );
    const attributes = {
      ...serverAttributes(connection.server),
      ...(isSimulated && { [ATTR.simulated]: true }),
    };
    const reading = (value: number | undefined, more = {}): GaugeReadings['max'] =>
      value === undefined ? [] : [{ value, attributes: { ...attributes, ...more } }];
    return {
      loaded: reading(loaded?.length),
      vram: (loaded ?? []).flatMap(({ name, vramBytes }) =>
        reading(vramShare(vramBytes, preferences.telemetry), { model: name }),
      ),
      running: reading(connection.load.running),
      waiting: reading(connection.load.waiting),
      max: reading(connection.maxRequests),
    };
  }
}

import { untrack } from 'svelte';
import { version } from '../../../../package.json';
import { newId } from '../../../agent';
import { errorMessage } from '../../../formats/result';
import type { Store } from '../../../store/store';
import { serverAttributes } from '../../../telemetry/attributes';
import { ATTR } from '../../../telemetry/names';
import type { ExportError } from '../../../telemetry/otlp/exporter';
import type { GaugeReadings } from '../../../telemetry/otlp/meters';
import { vramShare } from '../../../telemetry/settings';
import { download } from '../../browser/download';
import type { ConnectionState } from '../connection/connection.svelte';
import { once } from '../loading/once';
import type { Notices } from '../notices/notices.svelte';
import type { PreferencesState } from '../preferences/preferences.svelte';
import type { Activity } from './activity.svelte';
import type { ServerWatch } from './server-watch.svelte';

/** How often gauges are sent, and how often a collector that was down is tried again. */
const PERIOD_MS = 30_000;

export interface TraceExportDependencies {
  store: Store;
  preferences: PreferencesState;
  notices: Notices;
  connection: ConnectionState;
  activity: Activity;
}

/** Sends stored spans and metrics in the background. No turn waits for the export. */
export class TraceExport {
  #error = $state.raw<ExportError>();
  #isSending = $state(false);
  #sentAt = $state<number>();
  #isDue = false;
  readonly #deps: TraceExportDependencies;
  readonly #server: ServerWatch;

  readonly #sdk = once(async () => {
    const [exporter, { Meters }, spans] = await Promise.all([
      import('../../../telemetry/otlp/exporter'),
      import('../../../telemetry/otlp/meters'),
      import('../../../telemetry/otlp/spans'),
    ]);
    const resource = spans.createResource(version, newId());
    return {
      ...exporter,
      ...spans,
      resource,
      meters: new Meters(resource, () => this.#readGauges()),
    };
  });

  constructor(deps: TraceExportDependencies, server: ServerWatch) {
    this.#deps = deps;
    this.#server = server;
    const { preferences } = deps;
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

  get error(): ExportError | undefined {
    return this.#error;
  }

  get isSending(): boolean {
    return this.#isSending;
  }

  /** When the queue was last sent completely. */
  get sentAt(): number | undefined {
    return this.#sentAt;
  }

  /** Sends, unless the last error is one that trying again cannot fix. */
  sendIfUseful(): void {
    if (!this.#error?.isPermanent) void this.send();
  }

  /** Sends the queue. A call during a send causes one more round after it. */
  async send(): Promise<void> {
    this.#isDue = true;
    if (this.#isSending) return;
    this.#isSending = true;
    while (this.#isDue) {
      this.#isDue = false;
      // Without the lock, two tabs would each send the same spans.
      const sending =
        'locks' in navigator
          ? navigator.locks.request('paddock export', () => this.#deliver())
          : this.#deliver();
      this.#error = await sending.catch((error: unknown) => ({
        message: errorMessage(error),
        isPermanent: false,
      }));
    }
    this.#isSending = false;
  }

  /** Downloads traces as an OTLP file with one line for each trace. */
  async download(ids: string[]): Promise<void> {
    const { store, preferences, notices } = this.#deps;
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
    const { store, preferences, activity } = this.#deps;
    const { destination, content = false } = preferences.telemetry;
    if (!destination) return undefined;
    const { exportTelemetry, resource, meters } = await this.#sdk();
    const outbox = {
      // The user may change the export settings between two batches.
      oldest: async (count: number) =>
        preferences.telemetry.destination === destination &&
        !!preferences.telemetry.content === content
          ? store.turns.unsent(count)
          : [],
      async remove(ids: string[]) {
        await store.turns.markSent(ids);
        activity.markTracesChanged();
      },
    };
    const error = await exportTelemetry(outbox, destination, {
      resource,
      meters,
      withContent: content,
    });
    if (!error) this.#sentAt = Date.now();
    return error;
  }

  #readGauges(): GaugeReadings {
    const { connection, preferences } = this.#deps;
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

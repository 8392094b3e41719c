import { assessObjectives, isAlert, WINDOW_MS } from '../../../telemetry/objectives';
import { TELEMETRY_DEFAULTS } from '../../../telemetry/settings';
import type { TurnRecord } from '../../../workbench/turn/recorder';
import { describeSaveError } from '../notices/notices.svelte';
import { ServerWatch, type ServerWatchDependencies } from './server-watch.svelte';
import { TraceExport, type TraceExportDependencies } from './trace-export.svelte';

const DAY_MS = 86_400_000;
const ASSESS_INTERVAL_MS = 5 * 60_000;
/** The limit on the total characters of stored HTTP requests and responses. */
const MAX_WIRE_LENGTH = 100_000_000;
/** Pruning reads every summary, so it waits until this much has been added. */
const PRUNE_AFTER = { turns: 50, wireLength: MAX_WIRE_LENGTH / 10 };

type TelemetryDependencies = ServerWatchDependencies & TraceExportDependencies;

/** Stores the records of turns, deletes old ones, and checks recent ones against the objectives. */
export class Telemetry {
  readonly server: ServerWatch;
  readonly traceExport: TraceExport;
  readonly #deps: TelemetryDependencies;
  /**
   * What has been stored since the last pruning. It starts at infinity, so that the first turn of a
   * visit prunes.
   */
  #added = { turns: Infinity, wireLength: 0 };

  constructor(deps: TelemetryDependencies) {
    this.#deps = deps;
    this.server = new ServerWatch(deps);
    this.traceExport = new TraceExport(deps, this.server);
    setInterval(() => void this.assess(), ASSESS_INTERVAL_MS);
  }

  /** Deletes the traces that exceed the retention settings. Never rejects. */
  async prune(): Promise<void> {
    const { store, preferences, activity, notices } = this.#deps;
    const {
      keepTurns: turns = TELEMETRY_DEFAULTS.keepTurns,
      keepDays = TELEMETRY_DEFAULTS.keepDays,
    } = preferences.telemetry;
    this.#added = { turns: 0, wireLength: 0 };
    await notices.saving(
      store.turns.prune({
        turns,
        since: Date.now() - keepDays * DAY_MS,
        wireLength: MAX_WIRE_LENGTH,
      }),
    );
    activity.markTracesChanged();
  }

  /** Updates the alerts from recent turns with real models. Never rejects. */
  async assess(): Promise<void> {
    const { store, preferences, activity } = this.#deps;
    const recent = await store.turns.since(Date.now() - WINDOW_MS).catch(() => []);
    const evidence = {
      turns: recent.filter(({ simulated }) => !simulated),
      checks: this.server.listRecentChecks(false),
    };
    activity.setAlerts(
      assessObjectives(evidence, preferences.telemetry.thresholds).filter(isAlert),
    );
  }

  /** Stores a turn's record, and returns whether that worked. With `isQuiet`, a failure shows no notice. */
  async save(record: TurnRecord, { isQuiet }: { isQuiet: boolean }): Promise<boolean> {
    const { store, preferences, activity, notices } = this.#deps;
    try {
      this.#added.wireLength += await store.turns.add(record, !!preferences.telemetry.destination);
    } catch (error) {
      if (!isQuiet)
        notices.show({
          tone: 'bad',
          text: `The turn's trace was not kept. ${describeSaveError(error)}`,
        });
      return false;
    }
    activity.markTracesChanged();
    const turnsBetweenPrunes = Math.min(
      PRUNE_AFTER.turns,
      (preferences.telemetry.keepTurns ?? Infinity) / 10,
    );
    this.#added.turns++;
    if (this.#added.turns > turnsBetweenPrunes || this.#added.wireLength > PRUNE_AFTER.wireLength)
      void this.prune();
    if (!record.summary.simulated) void this.assess();
    this.traceExport.sendIfUseful();
    return true;
  }
}

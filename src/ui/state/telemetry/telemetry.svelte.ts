import { assessObjectives, isAlert, WINDOW_MS } from '../../../telemetry/objectives';
import { TELEMETRY_DEFAULTS } from '../../../telemetry/settings';
import type { TurnRecord } from '../../../workbench/turn/recorder';
import type { Services } from '../app';
import { describeSaveError } from '../notices/notices.svelte';
import { ServerWatch } from './server-watch.svelte';
import { TraceExport } from './trace-export.svelte';

const DAY_MS = 86_400_000;
const ASSESS_MS = 5 * 60_000;
const MAX_WIRE_LENGTH = 100_000_000;
/** Pruning reads every summary, so it waits until this much has been added. */
const PRUNE_AFTER = { turns: 50, wireLength: MAX_WIRE_LENGTH / 10 };

/** Records turns, keeps them within bounds, and holds them against the objectives. */
export class Telemetry {
  readonly server: ServerWatch;
  readonly traceExport: TraceExport;
  readonly #services: Services;
  #added = { turns: Infinity, wireLength: 0 };

  constructor(services: Services) {
    this.#services = services;
    this.server = new ServerWatch(services);
    this.traceExport = new TraceExport(services, this.server);
    setInterval(() => void this.assess(), ASSESS_MS);
  }

  /** It does not throw. */
  async prune(): Promise<void> {
    const { store, preferences, activity, notices } = this.#services;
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
    activity.traceVersion++;
  }

  /** It does not throw. */
  async assess(): Promise<void> {
    const { store, preferences, activity } = this.#services;
    const recent = await store.turns.since(Date.now() - WINDOW_MS).catch(() => []);
    const evidence = {
      turns: recent.filter(({ simulated }) => !simulated),
      checks: this.server.listRecentChecks(false),
    };
    activity.alerts = assessObjectives(evidence, preferences.telemetry.thresholds).filter(isAlert);
  }

  /** Stores a turn's record, and returns whether that worked. With `isQuiet`, a failure shows no notice. */
  async save(record: TurnRecord, { isQuiet }: { isQuiet: boolean }): Promise<boolean> {
    const { store, preferences, activity, notices } = this.#services;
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
    activity.traceVersion++;
    const room = Math.min(PRUNE_AFTER.turns, (preferences.telemetry.keepTurns ?? Infinity) / 10);
    if (++this.#added.turns > room || this.#added.wireLength > PRUNE_AFTER.wireLength)
      void this.prune();
    if (!record.summary.simulated) void this.assess();
    this.traceExport.sendIfUseful();
    return true;
  }
}

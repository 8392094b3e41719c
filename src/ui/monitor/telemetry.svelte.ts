import type { Message } from '../../agent/conversation/message';
import { isTokenEvent, type TurnEvent } from '../../agent/turn/event';
import type { Watch } from '../../models/exchange';
import { assess, isAlert, WINDOW_MS } from '../../telemetry/objectives';
import { USUAL } from '../../telemetry/settings';
import type { SpeechTimes } from '../../telemetry/speech';
import { libraryForAgents } from '../../workbench/library/agents';
import { TurnRecorder, type TurnRecord } from '../../workbench/turn/recorder';
import type { Bench } from '../../workbench/turn/start-turn';
import type { Services } from '../app';
import type { Session } from '../chat/session.svelte';
import { whyNotSaved } from '../shell/notices.svelte';
import { Exporting } from './exporting.svelte';
import { ServerWatch } from './server-watch.svelte';

const DAY_MS = 86_400_000;
const ASSESS_MS = 5 * 60_000;
const MAX_WIRE_LENGTH = 100_000_000;
/** Pruning reads every summary, so it waits until this much has been added. */
const PRUNE_AFTER = { turns: 50, wireLength: MAX_WIRE_LENGTH / 10 };

interface Recording {
  watch: Watch;
  observe: (event: TurnEvent) => void;
  /** It does not throw. */
  keep: (speech?: SpeechTimes) => Promise<void>;
}

/** Records turns, keeps them within bounds, and holds them against the objectives. */
export class Telemetry {
  readonly server: ServerWatch;
  readonly exporting: Exporting;
  readonly #services: Services;
  #added = { turns: Infinity, wireLength: 0 };

  constructor(services: Services) {
    this.#services = services;
    this.server = new ServerWatch(services);
    this.exporting = new Exporting(services, this.server);
    setInterval(() => void this.assess(), ASSESS_MS);
  }

  /** There is none while no turns are to be kept. */
  record(session: Session, bench: Bench, history: readonly Message[]): Recording | undefined {
    const { preferences, connection, library } = this.#services;
    const { keepTurns, content = false } = preferences.telemetry;
    const {
      model,
      casting: { lineup, active },
    } = session;
    if (keepTurns === 0 || !model) return undefined;
    const ofAgents = lineup
      ? libraryForAgents(library, session.chat, lineup).policies.map(({ definition }) => definition)
      : [];
    const recorder = new TurnRecorder(bench, [...bench.policies, ...ofAgents], {
      scenario: lineup?.scenario?.definition.name,
      speaker: { agent: active?.definition.name, model: model.name, simulated: model.simulated },
      number: history.filter(({ role }) => role === 'user').length,
      serverOf: (name) => connection.serverOf({ name }),
      withContent: content,
    });
    return {
      watch(exchange) {
        recorder.watch(exchange);
        session.recording = { recorder };
      },
      observe(event) {
        recorder.observe(event);
        if (!isTokenEvent(event)) session.recording = { recorder };
      },
      keep: async (speech) => {
        if (speech) recorder.addSpeech(speech);
        const { record } = recorder;
        const isKept = record && (await this.#keep(record, session));
        if (isKept && session.recording?.recorder === recorder) session.recording = undefined;
      },
    };
  }

  /** It does not throw. */
  async prune(): Promise<void> {
    const { store, preferences, activity, notices } = this.#services;
    const { keepTurns: turns = USUAL.keepTurns, keepDays = USUAL.keepDays } = preferences.telemetry;
    this.#added = { turns: 0, wireLength: 0 };
    await notices.saving(
      store.turns.prune({
        turns,
        since: Date.now() - keepDays * DAY_MS,
        wireLength: MAX_WIRE_LENGTH,
      }),
    );
    activity.version++;
  }

  /** It does not throw. */
  async assess(): Promise<void> {
    const { store, preferences, activity } = this.#services;
    const recent = await store.turns.since(Date.now() - WINDOW_MS).catch(() => []);
    const evidence = {
      turns: recent.filter(({ simulated }) => !simulated),
      checks: this.server.checksOf(false),
    };
    activity.alerts = assess(evidence, preferences.telemetry.thresholds).filter(isAlert);
  }

  async #keep(record: TurnRecord, session: Session): Promise<boolean> {
    const { store, preferences, activity, notices } = this.#services;
    try {
      this.#added.wireLength += await store.turns.add(record, !!preferences.telemetry.destination);
    } catch (error) {
      // Where the chat itself is not saved, that is the thing to say.
      if (!session.saveError)
        notices.show({ tone: 'bad', text: `The turn's trace was not kept. ${whyNotSaved(error)}` });
      return false;
    }
    activity.version++;
    const room = Math.min(PRUNE_AFTER.turns, (preferences.telemetry.keepTurns ?? Infinity) / 10);
    if (++this.#added.turns > room || this.#added.wireLength > PRUNE_AFTER.wireLength)
      void this.prune();
    if (!record.summary.simulated) void this.assess();
    this.exporting.nudge();
    return true;
  }
}

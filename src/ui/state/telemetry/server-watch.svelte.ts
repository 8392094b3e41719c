import { SvelteSet } from 'svelte/reactivity';
import { listLoadedModels, type LoadedModel } from '../../../models/ollama/list-models';
import { WINDOW_MS } from '../../../telemetry/objectives';
import { TELEMETRY_DEFAULTS } from '../../../telemetry/settings';
import type { ConnectionState } from '../connection/connection.svelte';
import type { PreferencesState } from '../preferences/preferences.svelte';

const TIMEOUT_MS = 2000;

export interface ServerWatchDependencies {
  connection: ConnectionState;
  preferences: PreferencesState;
}

/** Polls the main server for its loaded models, but only while something is watching. */
export class ServerWatch {
  #loaded = $state.raw<LoadedModel[]>();
  #isUnreachable = $state(false);
  #checks = $state.raw<{ at: number; answered: boolean; simulated: boolean }[]>([]);
  readonly #watchers = new SvelteSet<symbol>();
  #isSimulated = false;
  readonly #deps: ServerWatchDependencies;

  constructor(deps: ServerWatchDependencies) {
    this.#deps = deps;
    const { preferences, connection } = deps;
    const seconds = $derived(preferences.telemetry.pollSeconds ?? TELEMETRY_DEFAULTS.pollSeconds);
    const isWanted = $derived(this.#watchers.size > 0 && !connection.pendingHost);
    $effect.root(() => {
      $effect(() => {
        if (!isWanted) return undefined;
        void this.poll();
        const timer = seconds > 0 ? setInterval(() => void this.poll(), seconds * 1000) : undefined;
        return () => clearInterval(timer);
      });
    });
  }

  /** The loaded models. Absent until the first answer, and after a failed poll. */
  get loaded(): readonly LoadedModel[] | undefined {
    return this.#loaded;
  }

  get isUnreachable(): boolean {
    return this.#isUnreachable;
  }

  /** Starts polling, and returns a function that stops it. */
  watch(): () => void {
    const watcher = Symbol();
    this.#watchers.add(watcher);
    return () => this.#watchers.delete(watcher);
  }

  /** Lists, for each recent poll of a simulated or a real server, whether the server answered. */
  listRecentChecks(simulated: boolean): boolean[] {
    return this.#checks
      .filter((check) => check.simulated === simulated && check.at > Date.now() - WINDOW_MS)
      .map(({ answered }) => answered);
  }

  async poll(): Promise<void> {
    const { connection } = this.#deps;
    // Only Ollama's own API reports loaded models.
    if (connection.pendingHost || connection.server.api) return;
    const loaded = await listLoadedModels(connection.server, AbortSignal.timeout(TIMEOUT_MS)).catch(
      () => undefined,
    );
    const models = connection.models.filter(({ serverName }) => !serverName);
    // A server that is down lists no models, so the last known value is kept.
    if (models.length > 0) this.#isSimulated = models.every(({ simulated }) => simulated);
    const now = Date.now();
    this.#loaded = loaded;
    this.#isUnreachable = !loaded;
    this.#checks = [
      ...this.#checks.filter((check) => check.at > now - WINDOW_MS),
      { at: now, answered: !!loaded, simulated: this.#isSimulated },
    ];
  }
}

import { SvelteSet } from 'svelte/reactivity';
import { listLoadedModels, type LoadedModel } from '../../../models/ollama/list-models';
import { WINDOW_MS } from '../../../telemetry/objectives';
import { TELEMETRY_DEFAULTS } from '../../../telemetry/settings';
import type { Services } from '../app';

const TIMEOUT_MS = 2000;

/** Polls the server for what it has loaded, but only while somebody wants to know. */
export class ServerWatch {
  /** Absent until the first answer, and after a poll that got none. */
  loaded = $state.raw<LoadedModel[]>();
  isUnreachable = $state(false);
  #checks = $state.raw<{ at: number; answered: boolean; simulated: boolean }[]>([]);
  readonly #watchers = new SvelteSet<symbol>();
  #isSimulated = false;
  readonly #services: Services;

  constructor(services: Services) {
    this.#services = services;
    const { preferences, connection } = services;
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

  /** The function returned ends the interest. */
  watch(): () => void {
    const watcher = Symbol();
    this.#watchers.add(watcher);
    return () => this.#watchers.delete(watcher);
  }

  /** Whether each recent poll was answered. */
  listRecentChecks(simulated: boolean): boolean[] {
    return this.#checks
      .filter((check) => check.simulated === simulated && check.at > Date.now() - WINDOW_MS)
      .map(({ answered }) => answered);
  }

  async poll(): Promise<void> {
    const { connection } = this.#services;
    // Only Ollama says what it has loaded.
    if (connection.pendingHost || connection.server.api) return;
    const loaded = await listLoadedModels(connection.server, AbortSignal.timeout(TIMEOUT_MS)).catch(
      () => undefined,
    );
    const models = connection.models.filter(({ serverName }) => !serverName);
    // A server that is down lists nothing, and is still the one that it was.
    if (models.length > 0) this.#isSimulated = models.every(({ simulated }) => simulated);
    const at = Date.now();
    this.loaded = loaded;
    this.isUnreachable = !loaded;
    this.#checks = [
      ...this.#checks.filter((check) => check.at > at - WINDOW_MS),
      { at, answered: !!loaded, simulated: this.#isSimulated },
    ];
  }
}

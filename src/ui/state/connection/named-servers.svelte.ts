import { SvelteMap } from 'svelte/reactivity';
import type { ConnectionResult as Checked } from '../../../models/connection';
import { withServerName, type ModelInfo } from '../../../models/server/model-info';
import type { NamedServer } from '../../../models/server/server';
import type { PreferencesState } from '../preferences/preferences.svelte';
import { describePage } from './page';

/** The servers beside the usual one. A model of theirs is called `model@server`. */
export class NamedServers {
  /** The result of each one's latest check, by its name. */
  readonly statuses = new SvelteMap<string, Checked>();
  readonly #preferences: PreferencesState;

  constructor(preferences: PreferencesState) {
    this.#preferences = preferences;
  }

  get all(): NamedServer[] {
    return this.#preferences.values.servers ?? [];
  }

  /** Those that are not known to answer. */
  get unreachable(): NamedServer[] {
    return this.all.filter(({ name }) => !this.statuses.get(name)?.ok);
  }

  get models(): ModelInfo[] {
    return this.all.flatMap(({ name }) => {
      const checked = this.statuses.get(name);
      return checked?.ok ? checked.models.map((model) => withServerName(model, name)) : [];
    });
  }

  find(name: string | undefined): NamedServer | undefined {
    return this.all.find((server) => server.name === name);
  }

  /** It does not throw. */
  async check(servers = this.all): Promise<void> {
    await Promise.allSettled(
      servers.map(async (server) => {
        const { checkConnection } = await import('../../../models/connection');
        const checked = await checkConnection(server, describePage());
        if (this.find(server.name)?.address === server.address)
          this.statuses.set(server.name, checked);
      }),
    );
  }

  /** It takes the place of its namesake. */
  async save(server: NamedServer): Promise<void> {
    this.statuses.delete(server.name);
    const at = this.all.findIndex(({ name }) => name === server.name);
    await this.#preferences.set({
      servers: at < 0 ? [...this.all, server] : this.all.with(at, server),
    });
    await this.check([server]);
  }

  remove(name: string): void {
    void this.#preferences.set({ servers: this.all.filter((server) => server.name !== name) });
  }
}

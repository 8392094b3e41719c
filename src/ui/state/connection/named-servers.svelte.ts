import { SvelteMap } from 'svelte/reactivity';
import type { ConnectionResult } from '../../../models/connection';
import { withServerName, type ModelInfo } from '../../../models/server/model-info';
import type { NamedServer } from '../../../models/server/server';
import type { PreferencesState } from '../preferences/preferences.svelte';
import { describePage } from './page';

/** The servers other than the main one. Their models are named `model@server`. */
export class NamedServers {
  readonly #statuses = new SvelteMap<string, ConnectionResult>();
  readonly #preferences: PreferencesState;

  constructor(preferences: PreferencesState) {
    this.#preferences = preferences;
  }

  /** The result of each server's latest check, by server name. */
  get statuses(): ReadonlyMap<string, ConnectionResult> {
    return this.#statuses;
  }

  get all(): NamedServer[] {
    return this.#preferences.values.servers ?? [];
  }

  /** The servers that have failed their check, or have not been checked yet. */
  get unreachable(): NamedServer[] {
    return this.all.filter(({ name }) => !this.#statuses.get(name)?.ok);
  }

  get models(): ModelInfo[] {
    return this.all.flatMap(({ name }) => {
      const status = this.#statuses.get(name);
      return status?.ok ? status.models.map((model) => withServerName(model, name)) : [];
    });
  }

  find(name: string | undefined): NamedServer | undefined {
    return this.all.find((server) => server.name === name);
  }

  /** Checks the servers. Never rejects. */
  async check(servers = this.all): Promise<void> {
    await Promise.allSettled(
      servers.map(async (server) => {
        const { checkConnection } = await import('../../../models/connection');
        const status = await checkConnection(server, describePage());
        if (this.find(server.name)?.address === server.address)
          this.#statuses.set(server.name, status);
      }),
    );
  }

  /** Adds a server, or replaces the server of the same name. */
  async save(server: NamedServer): Promise<void> {
    this.#statuses.delete(server.name);
    const index = this.all.findIndex(({ name }) => name === server.name);
    await this.#preferences.set({
      servers: index < 0 ? [...this.all, server] : this.all.with(index, server),
    });
    await this.check([server]);
  }

  remove(name: string): void {
    void this.#preferences.set({ servers: this.all.filter((server) => server.name !== name) });
  }
}

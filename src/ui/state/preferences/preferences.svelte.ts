import type { Preferences } from '../../../store/database';
import type { Store } from '../../../store/store';
import type { TelemetrySettings } from '../../../telemetry/settings';
import {
  withCallMode,
  type CallMode,
  type ModelPreferences,
} from '../../../workbench/turn/model-choice';
import type { Notices } from '../notices/notices.svelte';

/** The user's settings. A change applies at once, and is saved in the background. */
export class PreferencesState {
  #values = $state.raw<Preferences>({});
  /** Settles when the preferences have been read, and rejects if the store cannot be opened. */
  readonly ready: Promise<void>;
  readonly #store: Store;
  readonly #notices: Notices;

  constructor(store: Store, notices: Notices) {
    this.#store = store;
    this.#notices = notices;
    this.ready = this.reload();
  }

  get values(): Readonly<Preferences> {
    return this.#values;
  }

  get models(): ModelPreferences {
    return this.#values.models ?? {};
  }

  get telemetry(): TelemetrySettings {
    return this.#values.telemetry ?? {};
  }

  setTelemetry(changes: TelemetrySettings): Promise<boolean> {
    return this.set({ telemetry: { ...this.telemetry, ...changes } });
  }

  /** The servers that the user has allowed policies to send to. */
  readonly policyServers = {
    has: (server: string): boolean => !!this.#values.policyServers?.includes(server),
    add: (server: string): unknown =>
      this.set({ policyServers: [...this.#otherServers(server), server] }),
    delete: (server: string): unknown => this.set({ policyServers: this.#otherServers(server) }),
  };

  /** Returns whether the changes were saved. */
  set(changes: Preferences): Promise<boolean> {
    this.#values = { ...this.#values, ...changes };
    return this.#notices.saving(this.#store.savePreferences(changes));
  }

  /** Adds a model to one of the lists, or removes it. */
  listModel(
    list: 'consented' | 'writesCalls' | 'guided' | 'neededGuidance',
    name: string,
    on: boolean,
  ): void {
    const others = (this.models[list] ?? []).filter((other) => other !== name);
    void this.set({ models: { ...this.models, [list]: on ? [...others, name] : others } });
  }

  /** Notes that a model in the call mode `auto` has needed guided calls. */
  rememberGuidance(name: string): void {
    this.listModel('neededGuidance', name, true);
  }

  setCallMode(name: string, mode?: CallMode): void {
    void this.set({ models: withCallMode(this.models, name, mode) });
  }

  async reload(): Promise<void> {
    this.#values = await this.#store.preferences();
  }

  #otherServers(server: string): string[] {
    return this.#values.policyServers?.filter((other) => other !== server) ?? [];
  }
}

import { SvelteMap } from 'svelte/reactivity';
import type { Model } from '../../agent/model';
import type { ModelInfo } from '../../models/catalog';
import { isLoopback, readAddress, USUAL_ADDRESS } from '../../models/ollama/address';
import type { Server } from '../../models/ollama/client';
import type { Connection as Checked } from '../../models/ollama/connection';
import type { Watch } from '../../models/exchange';
import { MAX_RUNNING, RequestQueue, type Load } from '../../models/queue';
import { DEMO_MODEL } from '../../simulator/demo-prompts';
import { modelFor } from '../../workbench/model-choice';
import { afterPaint } from '../kit/after-paint';
import type { PreferencesState } from '../settings/preferences.svelte';
import { thisPage } from './page';

export const DEMO: ModelInfo = { ...DEMO_MODEL, cloud: false, simulated: true };

const PATIENCE_MS = 5000;

/** The model server, as far as it is known, and the demo that can stand in for it. */
export class Connection {
  /** The result of the latest check that has ended. */
  checked = $state.raw<Checked>();
  checking = $state(false);
  /** A host in the page's address that no request may go to yet: unreadable, or not approved. */
  held = $state.raw<{ address: string } | { error: string }>();
  /** The context that the server gives each model when a chat asks for none. */
  readonly usualWindows = new SvelteMap<string, number>();
  /** This tab's long requests to the server. */
  load = $state.raw<Load>({ running: 0, waiting: 0 });
  readonly #queue = new RequestQueue(
    () => this.maxRequests,
    (load) => (this.load = load),
  );
  #visitAddress = $state<string>();
  #visitModel = $state<string>();
  #latest: Promise<void> = Promise.resolve();
  readonly #preferences: PreferencesState;

  constructor(preferences: PreferencesState, query: URLSearchParams) {
    this.#preferences = preferences;
    this.#visitModel = query.get('model')?.trim() || undefined;
    const host = query.get('host');
    const read = host ? readAddress(host) : undefined;
    if (read?.ok && isLoopback(read.value)) this.#visitAddress = read.value;
    else if (read) this.held = read.ok ? { address: read.value } : { error: read.message };
    void this.check(Promise.all([preferences.ready, afterPaint()]));
  }

  /** The saved token goes only to the address that it was saved with. */
  get server(): Server {
    const saved = this.#preferences.values.server ?? { address: USUAL_ADDRESS };
    const address = this.#visitAddress ?? saved.address;
    return { ...(address === saved.address ? saved : { address }), queue: this.#queue };
  }

  get maxRequests(): number {
    return this.#preferences.telemetry.maxRequests ?? MAX_RUNNING.usual;
  }

  get models(): ModelInfo[] {
    return this.checked?.ok ? this.checked.models : [];
  }

  check(when: Promise<unknown> = this.#preferences.ready): Promise<void> {
    if (this.held) return Promise.resolve();
    this.checking = true;
    const latest: Promise<void> = when
      .then(() => import('../../models/ollama/connection'))
      .then(({ checkConnection }) => checkConnection(this.server, thisPage()))
      .then((checked) => {
        // Whoever waits for an overtaken check waits for the one that overtook it.
        if (latest !== this.#latest) return this.#latest;
        this.checked = checked;
        this.checking = false;
        return undefined;
      });
    return (this.#latest = latest);
  }

  /** The user is often just back from mending it. */
  recheckIfFailed(): void {
    if (!this.checking && !this.checked?.ok) void this.check();
  }

  /** Whether the server is there, asking it again if it was not. */
  async ready(): Promise<boolean> {
    this.recheckIfFailed();
    await this.#latest;
    return this.checked?.ok ?? false;
  }

  /** Settles a held host: uses it for this visit, or goes on with the saved one. */
  release(use: boolean): void {
    if (use && this.held && 'address' in this.held) this.#visitAddress = this.held.address;
    this.held = undefined;
    void this.check();
  }

  async save(server: { address: string; token?: string }): Promise<void> {
    this.held = this.#visitAddress = this.checked = undefined;
    this.usualWindows.clear();
    await Promise.all([this.#preferences.set({ server }), this.check()]);
  }

  /** The model that answers in a chat which names `named`, or none. */
  modelFor(named: string | undefined): ModelInfo | undefined {
    const name = this.#visitModel ?? named;
    if (name === DEMO.name) return DEMO;
    const model = modelFor(name, this.models, this.#preferences.models);
    return (
      model ??
      (this.#preferences.values.demo && !this.checked?.ok && (this.checked ?? this.held)
        ? DEMO
        : undefined)
    );
  }

  /** The user has picked a model, which new chats then start with. */
  prefer({ name }: ModelInfo): void {
    this.#visitModel = undefined;
    const { models } = this.#preferences;
    void this.#preferences.set(
      name === DEMO.name ? { demo: true } : { models: { ...models, last: name } },
    );
  }

  /** Only a model that has just answered such a chat is sure to be loaded with the usual context. */
  async learnWindow(model: ModelInfo): Promise<void> {
    if (model === DEMO || this.usualWindows.has(model.name)) return;
    const { loadedModels } = await import('../../models/ollama/models');
    const loaded = await loadedModels(this.server, AbortSignal.timeout(PATIENCE_MS)).catch(
      () => [],
    );
    const length = loaded.find(({ name }) => name === model.name)?.contextLength;
    if (length) this.usualWindows.set(model.name, length);
  }

  async serverOf({ name }: Pick<ModelInfo, 'name'>): Promise<Server> {
    if (name !== DEMO.name) return this.server;
    return { address: USUAL_ADDRESS, fetch: (await import('../../simulator/demo')).demoFetch() };
  }

  async connect(model: ModelInfo, watch?: Watch): Promise<Model> {
    const [{ ollamaModel }, server] = await Promise.all([
      import('../../models/ollama/model'),
      this.serverOf(model),
    ]);
    return ollamaModel(server, model, watch);
  }
}

import { SvelteMap } from 'svelte/reactivity';
import type { Model } from '../../../agent';
import type { ConnectionResult as Checked } from '../../../models/connection';
import { DEFAULT_ADDRESS, isLoopback, readAddress } from '../../../models/server/address';
import type { ExchangeListener } from '../../../models/server/exchange';
import { stripServerName, type ModelInfo } from '../../../models/server/model-info';
import { MAX_RUNNING, RequestQueue, type QueueLoad } from '../../../models/server/queue';
import type { Server } from '../../../models/server/server';
import type { EngineProgress } from '../../../models/tab/engine';
import { chooseDefaultWindow, TAB_SERVER_NAME, toModelInfo } from '../../../models/tab/info';
import { DEMO_MODEL } from '../../../simulator/demo-prompts';
import { callModeOf, pickModel, withGuidance } from '../../../workbench/turn/model-choice';
import { afterPaint } from '../../browser/after-paint';
import type { TabModels } from '../models/tab-models.svelte';
import type { PreferencesState } from '../preferences/preferences.svelte';
import { NamedServers } from './named-servers.svelte';
import { describePage } from './page';

export const DEMO: ModelInfo = { ...DEMO_MODEL, cloud: false, simulated: true };

/** No request goes to it. It is what the Request pane shows. */
export const DEMO_SERVER = { address: 'http://this-page.invalid:80' };

const TIMEOUT_MS = 5000;

/** Where models are: the usual server as far as it is known, the named ones, this tab, and the demo. */
export class ConnectionState {
  /** The result of the latest check that has ended. */
  status = $state.raw<Checked>();
  isChecking = $state(false);
  /** A host in the page's address that no request may go to yet: unreadable, or not approved. */
  pendingHost = $state.raw<{ address: string } | { error: string }>();
  /** While the model in this tab works towards its first token. */
  tabStage = $state.raw<EngineProgress>();
  readonly named: NamedServers;
  readonly #defaultWindows = new SvelteMap<string, number>();
  /** This tab's long requests to the server. */
  load = $state.raw<QueueLoad>({ running: 0, waiting: 0 });
  readonly #queue = new RequestQueue(
    () => this.maxRequests,
    (load) => (this.load = load),
  );
  #visitAddress = $state<string>();
  #visitModel = $state<string>();
  #latestCheck: Promise<void> = Promise.resolve();
  readonly #preferences: PreferencesState;
  readonly #tabModels: () => Promise<TabModels>;

  constructor(
    preferences: PreferencesState,
    query: URLSearchParams,
    tabModels: () => Promise<TabModels>,
  ) {
    this.#preferences = preferences;
    this.#tabModels = tabModels;
    this.named = new NamedServers(preferences);
    this.#visitModel = query.get('model')?.trim() || undefined;
    const host = query.get('host');
    const read = host ? readAddress(host) : undefined;
    if (read?.ok && isLoopback(read.value)) this.#visitAddress = read.value;
    else if (read) this.pendingHost = read.ok ? { address: read.value } : { error: read.message };
    const shown = Promise.all([preferences.ready, afterPaint()]);
    void this.check(shown);
    shown.then(
      () => this.named.check(),
      () => undefined,
    );
  }

  /** The saved token goes only to the address that it was saved with. */
  get server(): Server {
    const saved = this.#preferences.values.server ?? { address: DEFAULT_ADDRESS };
    const address = this.#visitAddress ?? saved.address;
    const api = this.status?.ok && this.status.api === 'openai' ? 'openai' : undefined;
    return { ...(address === saved.address ? saved : { address }), api, queue: this.#queue };
  }

  get maxRequests(): number {
    return this.#preferences.telemetry.maxRequests ?? MAX_RUNNING.default;
  }

  get models(): ModelInfo[] {
    const inTab = this.#preferences.values.tabModels?.map(toModelInfo) ?? [];
    return [...(this.status?.ok ? this.status.models : []), ...this.named.models, ...inTab];
  }

  /** With the demo, unless the server has one of its own, as `paddock simulate` does. */
  get choices(): ModelInfo[] {
    const { models } = this;
    return models.some(({ name }) => name === DEMO.name) ? models : [...models, DEMO];
  }

  check(when: Promise<unknown> = this.#preferences.ready): Promise<void> {
    if (this.pendingHost) return Promise.resolve();
    this.isChecking = true;
    const latest: Promise<void> = when
      .then(() => import('../../../models/connection'))
      .then(({ checkConnection }) =>
        checkConnection({ ...this.server, api: undefined }, describePage()),
      )
      .then((checked) => {
        // Whoever waits for an overtaken check waits for the one that overtook it.
        if (latest !== this.#latestCheck) return this.#latestCheck;
        this.status = checked;
        this.isChecking = false;
        return undefined;
      });
    return (this.#latestCheck = latest);
  }

  /** The user is often just back from mending it. */
  recheckIfFailed(): void {
    if (!this.isChecking && !this.status?.ok) void this.check();
  }

  /** Waits for the server of a chat's model, asking it again if it was not there. Without a model, that may be any. */
  async ready(named?: string): Promise<void> {
    await this.#preferences.ready;
    const wanted = this.#visitModel ?? named;
    const home = this.findHome(wanted ?? this.#preferences.models.last);
    await this.named.check(this.named.unreachable.filter(({ name }) => name === home));
    if (home && this.findModel(named)?.serverName === home) return;
    this.recheckIfFailed();
    await this.#latestCheck;
    if (!this.findModel(named)) await this.named.check(this.named.unreachable);
  }

  /** The demo waits for no server, except the first answer of one in the page's address, which may take its place. */
  async demoReady(): Promise<void> {
    if (this.#visitAddress && !this.status) await this.#latestCheck;
  }

  /** Waits for every server, asking again those that were not there. For work that may name any model. */
  async allReady(): Promise<void> {
    await this.#preferences.ready;
    this.recheckIfFailed();
    await Promise.all([this.#latestCheck, this.named.check(this.named.unreachable)]);
  }

  /** Whether its server was there when it was last asked. */
  isReachable(model: ModelInfo): boolean {
    if (model === DEMO || model.serverName === TAB_SERVER_NAME) return true;
    return !!(model.serverName ? this.named.statuses.get(model.serverName) : this.status)?.ok;
  }

  /** Whether a request for it would go to a host that the user has yet to approve. */
  awaitsHostApproval(model: ModelInfo): boolean {
    return !!this.pendingHost && model !== DEMO && !model.serverName;
  }

  /** Settles a held host: uses it for this visit, or goes on with the saved one. */
  resolvePendingHost(use: boolean): void {
    if (use && this.pendingHost && 'address' in this.pendingHost)
      this.#visitAddress = this.pendingHost.address;
    this.pendingHost = undefined;
    void this.check();
  }

  async save(server: { address: string; token?: string }): Promise<void> {
    this.pendingHost = this.#visitAddress = this.status = undefined;
    this.#defaultWindows.clear();
    await Promise.all([this.#preferences.set({ server }), this.check()]);
  }

  /** The model that answers in a chat which names `named`, or none. */
  findModel(named: string | undefined): ModelInfo | undefined {
    const name = this.#visitModel ?? named;
    if (this.#isDemo(name)) return DEMO;
    const { models: preferences, values } = this.#preferences;
    const model = pickModel(name, this.models, preferences);
    if (model)
      return withGuidance(
        { ...model, serverName: this.findHome(model.name) },
        callModeOf(model, preferences),
      );
    return values.demo && !this.status?.ok && (this.status ?? this.pendingHost) ? DEMO : undefined;
  }

  /** The context that a model gets when a chat asks for none, if that is known. */
  findDefaultWindow(model: ModelInfo): number | undefined {
    return model.serverName === TAB_SERVER_NAME
      ? chooseDefaultWindow(model)
      : this.#defaultWindows.get(model.name);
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
  async learnDefaultWindow(model: ModelInfo): Promise<void> {
    const server = this.findServer(model);
    if (!server || server.api === 'openai' || this.#defaultWindows.has(model.name)) return;
    const { listLoadedModels } = await import('../../../models/ollama/list-models');
    const loaded = await listLoadedModels(server, AbortSignal.timeout(TIMEOUT_MS)).catch(() => []);
    const length = loaded.find(({ name }) => name === stripServerName(model))?.contextLength;
    if (length) this.#defaultWindows.set(model.name, length);
  }

  /** There is none for the demo, or for a model in this tab. */
  findServer({ name }: Pick<ModelInfo, 'name'>): Server | undefined {
    const home = this.findHome(name);
    const named = this.named.find(home);
    if (named) return { ...named, queue: this.#queue };
    return home === TAB_SERVER_NAME || this.#isDemo(name) ? undefined : this.server;
  }

  /** The demo is a server too, in the page. */
  async resolveServer(model: Pick<ModelInfo, 'name'>): Promise<Server> {
    return (
      this.findServer(model) ?? {
        ...DEMO_SERVER,
        fetch: (await import('../../../simulator/demo')).demoFetch(),
      }
    );
  }

  async connect(model: ModelInfo, watch?: ExchangeListener): Promise<Model> {
    if (model.serverName === TAB_SERVER_NAME)
      return (await this.#tabModels()).connect(model, watch);
    const [{ connectModel }, server] = await Promise.all([
      import('../../../models/connect'),
      this.resolveServer(model),
    ]);
    return connectModel(server, model, watch);
  }

  /** By the name alone, so that a model whose server is down is not asked of another. */
  findHome(model: string | undefined): string | undefined {
    return [TAB_SERVER_NAME, ...this.named.all.map(({ name }) => name)].find((home) =>
      model?.endsWith(`@${home}`),
    );
  }

  #isDemo(name: string | undefined): boolean {
    return name === DEMO.name && this.choices.includes(DEMO);
  }
}

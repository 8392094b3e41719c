import { SvelteMap } from 'svelte/reactivity';
import type { Model } from '../../../agent';
import type { ConnectionResult } from '../../../models/connection';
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
import type { PreferencesState } from '../preferences/preferences.svelte';
import { NamedServers } from './named-servers.svelte';
import { describePage } from './page';

/** The scripted model that runs inside the page. */
export const DEMO: ModelInfo = { ...DEMO_MODEL, cloud: false, simulated: true };

/** The address that the Request pane shows for the demo. No request is sent to it. */
export const DEMO_SERVER = { address: 'http://this-page.invalid:80' };

const TIMEOUT_MS = 5000;

type PendingHost = { address: string } | { error: string };

interface ConnectionDependencies {
  preferences: PreferencesState;
  /** The page's query, which may name a `host` and a `model` for this visit. */
  query: URLSearchParams;
  connectInTab: (model: ModelInfo, listener?: ExchangeListener) => Promise<Model>;
}

/**
 * Knows which models exist and where each runs: on the main server, on a named server, in this tab,
 * or as the demo. A model's `serverName` names its server, and is absent for the main server.
 */
export class ConnectionState {
  #status = $state.raw<ConnectionResult>();
  #isChecking = $state(false);
  #pendingHost = $state.raw<PendingHost>();
  #tabProgress = $state.raw<EngineProgress>();
  readonly named: NamedServers;
  readonly #defaultWindows = new SvelteMap<string, number>();
  #load = $state.raw<QueueLoad>({ running: 0, waiting: 0 });
  readonly #queue = new RequestQueue(
    () => this.maxRequests,
    (load) => (this.#load = load),
  );
  /** The host and the model from the page's address. They apply to this visit and are not saved. */
  #visitAddress = $state<string>();
  #visitModel = $state<string>();
  #latestCheck: Promise<void> = Promise.resolve();
  readonly #preferences: PreferencesState;
  readonly #connectInTab: ConnectionDependencies['connectInTab'];

  constructor({ preferences, query, connectInTab }: ConnectionDependencies) {
    this.#preferences = preferences;
    this.#connectInTab = connectInTab;
    this.named = new NamedServers(preferences);
    this.#visitModel = query.get('model')?.trim() || undefined;
    const host = query.get('host');
    if (host) this.#applyHostParameter(host);
    const firstPaint = Promise.all([preferences.ready, afterPaint()]);
    void this.check(firstPaint);
    firstPaint.then(
      () => this.named.check(),
      () => undefined,
    );
  }

  /** The result of the main server's latest finished check. */
  get status(): ConnectionResult | undefined {
    return this.#status;
  }

  get isChecking(): boolean {
    return this.#isChecking;
  }

  /** A host in the page's address that is invalid or not yet approved. No request may go to it. */
  get pendingHost(): PendingHost | undefined {
    return this.#pendingHost;
  }

  /** The progress of the in-tab model, until its first token arrives. */
  get tabProgress(): EngineProgress | undefined {
    return this.#tabProgress;
  }

  /** How many of this tab's model requests are running and waiting. */
  get load(): QueueLoad {
    return this.#load;
  }

  /** The main server. The saved token is sent only to the address that it was saved with. */
  get server(): Server {
    const saved = this.#preferences.values.server ?? { address: DEFAULT_ADDRESS };
    const address = this.#visitAddress ?? saved.address;
    const api = this.#status?.ok && this.#status.api === 'openai' ? 'openai' : undefined;
    return { ...(address === saved.address ? saved : { address }), api, queue: this.#queue };
  }

  get maxRequests(): number {
    return this.#preferences.telemetry.maxRequests ?? MAX_RUNNING.default;
  }

  get models(): ModelInfo[] {
    const inTab = this.#preferences.values.tabModels?.map(toModelInfo) ?? [];
    return [...(this.#status?.ok ? this.#status.models : []), ...this.named.models, ...inTab];
  }

  /**
   * The models and the demo. The demo is left out if the server has its own, as `paddock simulate`
   * does.
   */
  get choices(): ModelInfo[] {
    const { models } = this;
    return models.some(({ name }) => name === DEMO.name) ? models : [...models, DEMO];
  }

  /** Checks the main server, once `when` has settled. */
  check(when: Promise<unknown> = this.#preferences.ready): Promise<void> {
    if (this.#pendingHost) return Promise.resolve();
    this.#isChecking = true;
    const latest: Promise<void> = when
      .then(() => import('../../../models/connection'))
      .then(({ checkConnection }) =>
        checkConnection({ ...this.server, api: undefined }, describePage()),
      )
      .then((checked) => {
        // A newer check has started, so callers wait for that check instead.
        if (latest !== this.#latestCheck) return this.#latestCheck;
        this.#status = checked;
        this.#isChecking = false;
        return undefined;
      });
    this.#latestCheck = latest;
    return latest;
  }

  /** Checks a failed server again, because the user may just have fixed it. */
  recheckIfFailed(): void {
    if (!this.#isChecking && !this.#status?.ok) void this.check();
  }

  /**
   * Waits for the server of a chat's model, and checks it again if it was unreachable. For a chat
   * with no model yet, that can be any server.
   */
  async ready(chatModel?: string): Promise<void> {
    await this.#preferences.ready;
    const wanted = this.#visitModel ?? chatModel;
    const serverName = this.findServerName(wanted ?? this.#preferences.models.last);
    await this.named.check(this.named.unreachable.filter(({ name }) => name === serverName));
    if (serverName && this.findModel(chatModel)?.serverName === serverName) return;
    this.recheckIfFailed();
    await this.#latestCheck;
    if (!this.findModel(chatModel)) await this.named.check(this.named.unreachable);
  }

  /**
   * Waits only for the first check of a server in the page's address, because that server may have
   * its own demo model.
   */
  async demoReady(): Promise<void> {
    if (this.#visitAddress && !this.#status) await this.#latestCheck;
  }

  /**
   * Waits for every server, and checks the unreachable ones again. Evals need this, since they may
   * name any model.
   */
  async allReady(): Promise<void> {
    await this.#preferences.ready;
    this.recheckIfFailed();
    await Promise.all([this.#latestCheck, this.named.check(this.named.unreachable)]);
  }

  /** Whether the model's server answered its latest check. */
  isReachable(model: ModelInfo): boolean {
    if (model === DEMO || model.serverName === TAB_SERVER_NAME) return true;
    return !!(model.serverName ? this.named.statuses.get(model.serverName) : this.#status)?.ok;
  }

  /** Whether a request to the model would go to a host that the user has not approved yet. */
  awaitsHostApproval(model: ModelInfo): boolean {
    return !!this.#pendingHost && model !== DEMO && !model.serverName;
  }

  /** Uses the pending host for this visit if it is approved, and the saved server otherwise. */
  resolvePendingHost(isApproved: boolean): void {
    if (isApproved && this.#pendingHost && 'address' in this.#pendingHost)
      this.#visitAddress = this.#pendingHost.address;
    this.#pendingHost = undefined;
    void this.check();
  }

  async save(server: { address: string; token?: string }): Promise<void> {
    this.#pendingHost = undefined;
    this.#visitAddress = undefined;
    this.#status = undefined;
    this.#defaultWindows.clear();
    await Promise.all([this.#preferences.set({ server }), this.check()]);
  }

  /** Finds the model that answers in a chat whose settings name `chatModel`. */
  findModel(chatModel: string | undefined): ModelInfo | undefined {
    const name = this.#visitModel ?? chatModel;
    if (this.#isDemo(name)) return DEMO;
    const { models: preferences, values } = this.#preferences;
    const model = pickModel(name, this.models, preferences);
    if (model)
      return withGuidance(
        { ...model, serverName: this.findServerName(model.name) },
        callModeOf(model, preferences),
      );
    const isServerUnusable = this.#status ? !this.#status.ok : !!this.#pendingHost;
    return values.demo && isServerUnusable ? DEMO : undefined;
  }

  /** The context window that a model gets when a chat sets none, if that is known. */
  findDefaultWindow(model: ModelInfo): number | undefined {
    return model.serverName === TAB_SERVER_NAME
      ? chooseDefaultWindow(model)
      : this.#defaultWindows.get(model.name);
  }

  /** Remembers the model that the user has picked, as the default for new chats. */
  prefer({ name }: ModelInfo): void {
    this.#visitModel = undefined;
    const { models } = this.#preferences;
    void this.#preferences.set(
      name === DEMO.name ? { demo: true } : { models: { ...models, last: name } },
    );
  }

  /**
   * Asks the server for a model's default context window. Call this just after a turn that set no
   * window, because only then is the model sure to be loaded with its default.
   */
  async learnDefaultWindow(model: ModelInfo): Promise<void> {
    const server = this.findServer(model);
    if (!server || server.api === 'openai' || this.#defaultWindows.has(model.name)) return;
    const { listLoadedModels } = await import('../../../models/ollama/list-models');
    const loaded = await listLoadedModels(server, AbortSignal.timeout(TIMEOUT_MS)).catch(() => []);
    const length = loaded.find(({ name }) => name === stripServerName(model))?.contextLength;
    if (length) this.#defaultWindows.set(model.name, length);
  }

  /** Returns nothing for the demo and for a model in this tab. */
  findServer({ name }: Pick<ModelInfo, 'name'>): Server | undefined {
    const serverName = this.findServerName(name);
    const named = this.named.find(serverName);
    if (named) return { ...named, queue: this.#queue };
    return serverName === TAB_SERVER_NAME || this.#isDemo(name) ? undefined : this.server;
  }

  /** Like `findServer`, but returns a simulated server for the demo. */
  async resolveServer(model: Pick<ModelInfo, 'name'>): Promise<Server> {
    return (
      this.findServer(model) ?? {
        ...DEMO_SERVER,
        fetch: (await import('../../../simulator/demo')).createDemoFetch(),
      }
    );
  }

  async connect(model: ModelInfo, listener?: ExchangeListener): Promise<Model> {
    if (model.serverName === TAB_SERVER_NAME) return this.#connectInTab(model, listener);
    const [{ connectModel }, server] = await Promise.all([
      import('../../../models/connect'),
      this.resolveServer(model),
    ]);
    return connectModel(server, model, listener);
  }

  /**
   * Reads the server from a model's name, so that a model whose server is down is never requested
   * from another.
   */
  findServerName(model: string | undefined): string | undefined {
    return [TAB_SERVER_NAME, ...this.named.all.map(({ name }) => name)].find((serverName) =>
      model?.endsWith(`@${serverName}`),
    );
  }

  setTabProgress(progress: EngineProgress | undefined): void {
    this.#tabProgress = progress;
  }

  /** A loopback host is used at once. Any other host waits for the user's approval. */
  #applyHostParameter(host: string): void {
    const address = readAddress(host);
    if (!address.ok) this.#pendingHost = { error: address.message };
    else if (isLoopback(address.value)) this.#visitAddress = address.value;
    else this.#pendingHost = { address: address.value };
  }

  #isDemo(name: string | undefined): boolean {
    return name === DEMO.name && this.choices.includes(DEMO);
  }
}

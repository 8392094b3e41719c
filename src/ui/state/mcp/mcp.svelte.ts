import { refuse, type CallScope, type Outcome } from '../../../agent';
import { canonicalJson, type JsonObject } from '../../../formats/json';
import { errorMessage } from '../../../formats/result';
import type { Store } from '../../../store/store';
import type { InstalledTool } from '../../../tools/environment';
import type { WatchedFolder } from '../../../tools/mcp/bridge-protocol';
import type { HttpServer } from '../../../tools/mcp/config';
import { McpConnection } from '../../../tools/mcp/connection';
import { createHttpEndpoint } from '../../../tools/mcp/http';
import type { SavedSignIn } from '../../../tools/mcp/oauth';
import { runMcpTool, type RemoteTool } from '../../../tools/mcp/run-tool';
import {
  SIGN_IN_CHANNEL,
  type McpOffer,
  type McpResult,
  type McpTool,
} from '../../../tools/mcp/session';
import type { ToolEntry } from '../../../workbench/library/library';
import { buildMcpEntries, COMMAND_SERVER } from '../../../workbench/library/mcp-entries';
import type { LibraryState } from '../library/library.svelte';
import type { Notices } from '../notices/notices.svelte';
import type { PreferencesState } from '../preferences/preferences.svelte';
import { BridgeClient } from './bridge-client';
import { McpServerState } from './server.svelte';

export interface McpDependencies {
  store: Store;
  library: LibraryState;
  preferences: PreferencesState;
  notices: Notices;
  /** Is told of the tools that a server has added, and of the tools that it had before. */
  onToolsAdded: (added: ToolEntry[], known: ToolEntry[]) => void;
}

/** A turn waits no longer than this for the command's servers to list their tools. */
const MAX_START_WAIT_MS = 10_000;

/** The MCP servers that this page talks to, and those of `paddock serve`. It keeps the library's tools equal to what they list. */
export class McpState {
  #ofCommand = $state.raw<McpServerState[]>([]);
  #folder = $state.raw<WatchedFolder>();
  /** By the canonical JSON of their settings. */
  // eslint-disable-next-line svelte/prefer-svelte-reactivity -- The list that screens read is derived from the preferences.
  readonly #own = new Map<string, McpServerState>();
  readonly #deps: McpDependencies;
  #markStarted?: (value: unknown) => void;
  readonly #started = new Promise((resolve) => (this.#markStarted = resolve));
  #bridge?: BridgeClient;

  constructor(deps: McpDependencies) {
    this.#deps = deps;
    new BroadcastChannel(SIGN_IN_CHANNEL).onmessage = ({ data }: MessageEvent<string>) => {
      for (const { status, session } of this.servers)
        if (status.state === 'needs-sign-in') void session.finishSignIn(data);
    };
    addEventListener('pagehide', () => {
      for (const { session } of this.#own.values()) void session.close();
    });
    addEventListener('focus', () => void this.#bridge?.connect().catch(() => undefined));
  }

  get servers(): McpServerState[] {
    const { mcpServers = [] } = this.#deps.preferences.values;
    return [...this.#ofCommand, ...mcpServers.map((settings) => this.#openOwn(settings))];
  }

  /** The latest contents of the folders of `paddock serve --with`. */
  get folder(): WatchedFolder | undefined {
    return this.#folder;
  }

  find(address: string): McpServerState | undefined {
    return this.servers.find((server) => server.address === address);
  }

  toolsOf(address: string): ToolEntry[] {
    return this.#deps.library.tools.filter(({ mcp }) => mcp?.address === address);
  }

  /** Runs a tool of the library on its server. */
  runTool(
    { key, mcp }: ToolEntry,
    installed: InstalledTool,
    args: JsonObject,
    scope: CallScope,
  ): Promise<Outcome> {
    const server = mcp && this.find(mcp.address);
    if (!mcp || !server)
      return Promise.resolve(
        refuse('load-error', 'This tool belongs to an MCP server. Add that server to use it.'),
      );
    const remote: RemoteTool = {
      session: server.session,
      place: server.isOfCommand ? `on the MCP server "${server.name}"` : `at ${server.address}`,
      remoteName: mcp.name,
      installed,
      onDefinitionAccepted: (definition) => {
        installed.tool = definition;
        this.#deps.library.changeTool(key, () => ({ definition }));
      },
    };
    return runMcpTool(remote, args, scope);
  }

  /** Connects to `paddock serve`, and settles when its servers have started. Gives `false` if the command cannot be reached. */
  async joinCommand(token: string): Promise<boolean> {
    const isFirst = !this.#bridge;
    await this.#deps.library.ready;
    this.#bridge ??= this.#createBridge(token);
    try {
      await this.#bridge.connect();
    } catch (error) {
      if (isFirst) this.#deps.notices.show({ tone: 'bad', text: errorMessage(error) });
      return false;
    }
    await Promise.race([
      this.#started,
      new Promise((resolve) => setTimeout(resolve, MAX_START_WAIT_MS)),
    ]);
    return true;
  }

  /** A server is kept if it answers, or if it asks for a sign-in. */
  async add(settings: HttpServer): Promise<McpResult<McpOffer>> {
    const server = this.#openOwn(settings);
    const replaced = this.find(settings.address);
    const offer = await server.session.refresh();
    if (!offer.ok && server.status.state !== 'needs-sign-in') return offer;
    if (replaced !== server) void replaced?.session.close();
    await this.#deps.preferences.set({
      mcpServers: [...this.#listOtherSettings(settings.address), settings],
    });
    if (offer.ok) await this.#updateTools(settings.address, offer.value.tools);
    return offer;
  }

  /** Removes a server's tools, and the server and its sign-in if this page talks to it. */
  async remove(address: string): Promise<void> {
    const { preferences } = this.#deps;
    void this.find(address)?.session.close();
    const { [address]: signIn, ...mcpSignIns } = preferences.values.mcpSignIns ?? {};
    await Promise.all([
      this.#deleteTools(this.toolsOf(address)),
      preferences.set({
        mcpServers: this.#listOtherSettings(address),
        ...(signIn && { mcpSignIns }),
      }),
    ]);
    for (const [key, server] of this.#own) if (server.address === address) this.#own.delete(key);
  }

  #listOtherSettings(address: string): HttpServer[] {
    return (
      this.#deps.preferences.values.mcpServers?.filter((other) => other.address !== address) ?? []
    );
  }

  /** Nothing is sent until the session is first used. */
  #openOwn(settings: HttpServer): McpServerState {
    const key = canonicalJson(settings);
    const known = this.#own.get(key);
    if (known) return known;
    const { preferences } = this.#deps;
    const { address } = settings;
    const signIn = {
      redirectUrl: location.origin + location.pathname,
      saved: preferences.values.mcpSignIns?.[address],
      onSave: (saved: SavedSignIn) =>
        void preferences.set({
          mcpSignIns: { ...preferences.values.mcpSignIns, [address]: saved },
        }),
    };
    const server = new McpServerState(
      address,
      (listener) => new McpConnection(createHttpEndpoint(settings, signIn), listener),
      ({ status }) => {
        if (status.state === 'connected' && this.find(address) === server)
          void this.#updateTools(address, status.offer.tools);
      },
    );
    this.#own.set(key, server);
    return server;
  }

  #createBridge(token: string): BridgeClient {
    const named = (name: string): McpServerState | undefined => this.find(COMMAND_SERVER + name);
    const bridge: BridgeClient = new BridgeClient(token, {
      onOpen: ({ servers, folder }) => {
        this.#folder = folder;
        this.#ofCommand = servers.map(
          ({ name }) =>
            new McpServerState(
              COMMAND_SERVER + name,
              () => bridge.sessionOf(name),
              () => this.#updateCommandTools(),
            ),
        );
        for (const { name, status, traffic } of servers) {
          for (const entry of traffic) named(name)?.addTraffic(entry);
          named(name)?.setStatus(status);
        }
        this.#updateCommandTools();
      },
      onClose: (message) => {
        for (const server of this.#ofCommand) server.setStatus({ state: 'failed', message });
      },
      onStatus: (name, status) => named(name)?.setStatus(status),
      onTraffic: (name, entry) => named(name)?.addTraffic(entry),
      onFolder: (folder) => void (this.#folder = folder),
    });
    return bridge;
  }

  #updateCommandTools(): void {
    for (const { address, status } of this.#ofCommand)
      if (status.state === 'connected') void this.#updateTools(address, status.offer.tools);
    if (this.#ofCommand.every(({ status }) => status.state !== 'connecting'))
      this.#markStarted?.(true);
  }

  async #updateTools(address: string, listed: McpTool[]): Promise<void> {
    const { library, onToolsAdded } = this.#deps;
    const known = this.toolsOf(address);
    const entries = buildMcpEntries(library, address, listed);
    const knownTexts = known.map(canonicalJson);
    const changed = entries.filter((entry) => !knownTexts.includes(canonicalJson(entry)));
    const saving = changed.length > 0 && library.save('tools', ...changed);
    onToolsAdded(
      changed.filter(({ key }) => !known.some((entry) => entry.key === key)),
      known,
    );
    await saving;
    await this.#deleteTools(known.filter(({ key }) => !entries.some((entry) => entry.key === key)));
  }

  async #deleteTools(entries: ToolEntry[]): Promise<void> {
    if (entries.length === 0) return;
    const { store, library, notices } = this.#deps;
    await notices.saving(Promise.all(entries.map(({ key }) => store.deleteEntry('tools', key))));
    await library.reload();
  }
}

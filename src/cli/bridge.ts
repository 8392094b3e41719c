/** The command's end of the WebSocket through which the page uses the servers of `--mcp`, and follows the folders of `--with`. */
import { STATUS_CODES, type IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { createBirpc, type BirpcReturn } from 'birpc';
import { WebSocketServer, type WebSocket } from 'ws';
import { findRefusal } from '../hosting/access';
import {
  BRIDGE_PATH,
  BRIDGE_PROTOCOL,
  encodeToken,
  RPC_OPTIONS,
  type CommandFunctions,
  type PageFunctions,
  type WatchedFolder,
} from '../tools/mcp/bridge-protocol';
import type { ConfiguredServer } from '../tools/mcp/config';
import {
  withEntry,
  type McpSession,
  type McpStatus,
  type TrafficEntry,
} from '../tools/mcp/session';
import { createSession } from './mcp';
import { printNotice } from './output';

interface BridgedServer {
  session: McpSession;
  status: McpStatus;
  traffic: TrafficEntry[];
}

export class Bridge {
  readonly #token: string;
  readonly #servers = new Map<string, BridgedServer>();
  readonly #pages = new Set<BirpcReturn<PageFunctions, CommandFunctions>>();
  readonly #sockets = new WebSocketServer({
    noServer: true,
    handleProtocols: () => BRIDGE_PROTOCOL,
  });
  #folder?: WatchedFolder;

  constructor(token: string) {
    this.#token = encodeToken(token);
  }

  /** Starts the servers. `pageUrl` is where an OAuth sign-in returns to. */
  startServers(configs: readonly ConfiguredServer[], pageUrl: string): void {
    for (const config of configs) {
      const { name } = config;
      const onStatus = (status: McpStatus): void => {
        if (status.state === 'failed' && server.status.state !== 'failed')
          printNotice(`${name}: ${status.message}`);
        server.status = status;
        for (const page of this.#pages) void page.onStatus.asEvent(name, status);
      };
      const onTraffic = (entry: TrafficEntry): void => {
        server.traffic = withEntry(server.traffic, entry);
        for (const page of this.#pages) void page.onTraffic.asEvent(name, entry);
      };
      const session = createSession(config, { onStatus, onTraffic }, { redirectUrl: pageUrl });
      const server: BridgedServer = { session, status: { state: 'connecting' }, traffic: [] };
      this.#servers.set(name, server);
      void session.refresh();
    }
  }

  setFolder(folder: WatchedFolder): void {
    this.#folder = folder;
    for (const page of this.#pages) void page.onFolder.asEvent(folder);
  }

  readonly handleUpgrade = (request: IncomingMessage, socket: Duplex, head: Buffer): void => {
    const { host, origin, 'sec-websocket-protocol': protocols = '' } = request.headers;
    const token = protocols.split(',')[1]?.trim();
    const refusal =
      request.url === BRIDGE_PATH
        ? findRefusal({ host, origin, token }, request.socket.localPort ?? 0, this.#token)
        : 404;
    socket.on('error', () => socket.destroy());
    if (refusal)
      socket.end(`HTTP/1.1 ${refusal} ${STATUS_CODES[refusal]}\r\nConnection: close\r\n\r\n`);
    else this.#sockets.handleUpgrade(request, socket, head, (opened) => this.#serve(opened));
  };

  async close(): Promise<void> {
    // From here on, a page that is still connecting is refused.
    this.#sockets.close();
    for (const socket of this.#sockets.clients) socket.terminate();
    await Promise.all([...this.#servers.values()].map(({ session }) => session.close()));
  }

  #serve(socket: WebSocket): void {
    const calls = new Map<string, AbortController>();
    const session = (name: string): McpSession => {
      const server = this.#servers.get(name);
      if (!server) throw new Error('The --mcp file has no such server.');
      return server.session;
    };
    const functions: CommandFunctions = {
      describe: () => ({
        servers: [...this.#servers].map(([name, { status, traffic }]) => ({
          name,
          status,
          traffic,
        })),
        folder: this.#folder,
      }),
      refresh: (name) => session(name).refresh(),
      listTools: (name) => session(name).listTools(),
      getPrompt: (name, ...args) => session(name).getPrompt(...args),
      readResource: (name, uri) => session(name).readResource(uri),
      finishSignIn: (name, query) => session(name).finishSignIn(query),
      close: (name) => session(name).close(),
      cancel: (callId) => calls.get(callId)?.abort(),
      callTool(name, callId, call) {
        const controller = new AbortController();
        calls.set(callId, controller);
        const calling = session(name).callTool(call, {
          signal: controller.signal,
          onProgress: (progress) =>
            void page.onProgress.asEvent(callId, progress).catch(() => undefined),
          elicit: (request) => page.elicit(callId, request).catch(() => undefined),
        });
        return calling.finally(() => calls.delete(callId));
      },
    };
    const page: BirpcReturn<PageFunctions, CommandFunctions> = createBirpc<
      PageFunctions,
      CommandFunctions
    >(functions, {
      ...RPC_OPTIONS,
      post: (text: string) => socket.send(text),
      on: (receive) => socket.on('message', (bytes: Buffer) => receive(bytes.toString())),
      // A message that cannot be read must not end the command.
      onGeneralError: () => true,
    });
    this.#pages.add(page);
    socket.on('error', () => socket.terminate());
    socket.on('close', () => {
      this.#pages.delete(page);
      for (const controller of calls.values()) controller.abort();
      page.$close();
    });
  }
}

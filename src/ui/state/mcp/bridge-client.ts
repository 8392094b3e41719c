/** The page's end of the WebSocket to `paddock serve`. */
import { createBirpc, type BirpcReturn } from 'birpc';
import { newId } from '../../../agent';
import { errorMessage } from '../../../formats/result';
import {
  BRIDGE_PATH,
  BRIDGE_PROTOCOL,
  encodeToken,
  RPC_OPTIONS,
  type CommandFunctions,
  type PageFunctions,
} from '../../../tools/mcp/bridge-protocol';
import type { McpCallHooks, McpResult, McpSession } from '../../../tools/mcp/session';
import { once } from '../loading/once';

type Command = BirpcReturn<CommandFunctions, PageFunctions>;

export interface BridgeListener extends Pick<PageFunctions, 'onStatus' | 'onTraffic' | 'onFolder'> {
  onOpen: (description: ReturnType<CommandFunctions['describe']>) => void;
  onClose: (message: string) => void;
}

const UNREACHABLE =
  'paddock serve cannot be reached. If it has been started again, open the whole address that it printed.';

export class BridgeClient {
  readonly #token: string;
  readonly #listener: BridgeListener;
  readonly #calls = new Map<string, McpCallHooks>();
  /** Connects, unless the socket is open. */
  readonly connect = once(() => this.#open());

  constructor(token: string, listener: BridgeListener) {
    this.#token = token;
    this.#listener = listener;
  }

  sessionOf(server: string): McpSession {
    return {
      refresh: () => this.#ask((command) => command.refresh(server)),
      listTools: () => this.#ask((command) => command.listTools(server)),
      getPrompt: (name, args) => this.#ask((command) => command.getPrompt(server, name, args)),
      readResource: (uri) => this.#ask((command) => command.readResource(server, uri)),
      finishSignIn: (query) => this.#ask((command) => command.finishSignIn(server, query)),
      close: async () => (await this.connect()).close(server),
      callTool: (call, hooks) =>
        this.#ask((command) => {
          hooks.signal.throwIfAborted();
          const id = newId();
          const cancel = (): void => void command.cancel.asEvent(id).catch(() => undefined);
          this.#calls.set(id, hooks);
          hooks.signal.addEventListener('abort', cancel);
          return command.callTool(server, id, call).finally(() => {
            this.#calls.delete(id);
            hooks.signal.removeEventListener('abort', cancel);
          });
        }),
    };
  }

  async #ask<T>(request: (command: Command) => Promise<McpResult<T>>): Promise<McpResult<T>> {
    try {
      return await request(await this.connect());
    } catch (error) {
      return { ok: false, kind: 'error', message: errorMessage(error) };
    }
  }

  async #open(): Promise<Command> {
    const socket = new WebSocket(location.origin.replace(/^http/, 'ws') + BRIDGE_PATH, [
      BRIDGE_PROTOCOL,
      encodeToken(this.#token),
    ]);
    await new Promise((resolve, reject) => {
      socket.onopen = resolve;
      socket.onclose = () => reject(new Error(UNREACHABLE));
    });
    const { onStatus, onTraffic, onFolder, onOpen, onClose } = this.#listener;
    const functions: PageFunctions = {
      onStatus,
      onTraffic,
      onFolder,
      onProgress: (id, progress) => this.#calls.get(id)?.onProgress(progress),
      elicit: async (id, request) => this.#calls.get(id)?.elicit(request),
    };
    const command = createBirpc<CommandFunctions, PageFunctions>(functions, {
      ...RPC_OPTIONS,
      post: (text: string) => socket.send(text),
      on: (receive) => (socket.onmessage = ({ data }) => receive(data)),
    });
    socket.onclose = () => {
      this.connect.loading = undefined;
      command.$close(new Error(UNREACHABLE));
      onClose(UNREACHABLE);
    };
    onOpen(await command.describe());
    return command;
  }
}

/** What the page and `paddock serve` can ask of each other. Nothing here lets the page name a program or a file. */
import type { FormRequest, Progress } from '../../agent';
import type { JsonObject } from '../../formats/json';
import type { Result } from '../../formats/result';
import type { McpCall, McpSession, McpStatus, TrafficEntry } from './session';

export const BRIDGE_PATH = '/bridge';

/** A browser cannot set a header on a WebSocket, so the token is sent as the second subprotocol, in hexadecimal. */
export const BRIDGE_PROTOCOL = 'paddock';

export function encodeToken(token: string): string {
  return Array.from(new TextEncoder().encode(token), (byte) =>
    byte.toString(16).padStart(2, '0'),
  ).join('');
}

/** The definitions in the folders of `--with`, as the text of a Paddock file, or why they cannot be read. */
export interface WatchedFolder {
  /** The same for the same folders on every start, and gives nothing of their paths away. */
  id: string;
  name: string;
  contents: Result<string>;
}

type ByServer<Method extends (...args: never[]) => unknown> = (
  server: string,
  ...args: Parameters<Method>
) => ReturnType<Method>;

export interface CommandFunctions {
  /** The servers are in the order of the `--mcp` file. */
  describe(): {
    servers: { name: string; status: McpStatus; traffic: TrafficEntry[] }[];
    folder?: WatchedFolder;
  };
  refresh: ByServer<McpSession['refresh']>;
  listTools: ByServer<McpSession['listTools']>;
  getPrompt: ByServer<McpSession['getPrompt']>;
  readResource: ByServer<McpSession['readResource']>;
  finishSignIn: ByServer<McpSession['finishSignIn']>;
  close: ByServer<McpSession['close']>;
  callTool(server: string, callId: string, call: McpCall): ReturnType<McpSession['callTool']>;
  cancel(callId: string): void;
}

export interface PageFunctions {
  onStatus(server: string, status: McpStatus): void;
  onTraffic(server: string, entry: TrafficEntry): void;
  onProgress(callId: string, progress: Progress): void;
  onFolder(folder: WatchedFolder): void;
  elicit(callId: string, request: FormRequest): Promise<JsonObject | undefined>;
}

/** The channel has no time limit. Each request has its own, and a user may take any time to answer. */
export const RPC_OPTIONS = { timeout: -1, serialize: JSON.stringify, deserialize: JSON.parse };

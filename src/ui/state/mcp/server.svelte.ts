import {
  withEntry,
  type McpListener,
  type McpSession,
  type McpStatus,
  type TrafficEntry,
} from '../../../tools/mcp/session';
import { COMMAND_SERVER, serverName } from '../../../workbench/library/mcp-entries';

/** One MCP server, as the screens show it. */
export class McpServerState {
  /** The address by which the library's tools refer to the server. */
  readonly address: string;
  readonly session: McpSession;
  #status = $state.raw<McpStatus>({ state: 'closed' });
  #traffic = $state.raw<TrafficEntry[]>([]);
  readonly #onStatus: (server: McpServerState) => void;

  constructor(
    address: string,
    createSession: (listener: McpListener) => McpSession,
    onStatus: (server: McpServerState) => void,
  ) {
    this.address = address;
    this.#onStatus = onStatus;
    this.session = createSession({
      onStatus: (status) => this.setStatus(status),
      onTraffic: (entry) => this.addTraffic(entry),
    });
  }

  /** The server is one of `paddock serve --mcp`, and not one that this page talks to. */
  get isOfCommand(): boolean {
    return this.address.startsWith(COMMAND_SERVER);
  }

  get name(): string {
    return serverName(this.address);
  }

  get status(): McpStatus {
    return this.#status;
  }

  get traffic(): readonly TrafficEntry[] {
    return this.#traffic;
  }

  setStatus(status: McpStatus): void {
    this.#status = status;
    this.#onStatus(this);
  }

  addTraffic(entry: TrafficEntry): void {
    this.#traffic = withEntry(this.#traffic, entry);
  }
}

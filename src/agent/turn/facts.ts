import type { Message } from '../conversation/message';

/** What policies know of a chat, under the names that they find in `metadata`. */
export interface Facts {
  /** Calls before this one, inner and denied ones too. */
  calls_in_turn: number;
  calls_in_chat: number;
  tools_called: string[];
  /** A tool has fetched something, or has run on an MCP server. */
  has_read_outside: boolean;
  /** At the points of a call: the tool runs on an MCP server. */
  remote_tool?: boolean;
}

/** The facts of a branch, kept up to date while a turn goes on. */
export class CallCounters {
  #facts: Facts = { calls_in_turn: 0, calls_in_chat: 0, tools_called: [], has_read_outside: false };

  constructor(history: readonly Message[]) {
    for (const message of history) this.add(message);
  }

  get facts(): Facts {
    return this.#facts;
  }

  add(message: Message): void {
    if (message.role === 'user') this.#facts = { ...this.#facts, calls_in_turn: 0 };
    if (message.role !== 'tool') return;
    for (const state of [message, ...(message.acts ?? [])]) {
      if (!('host' in state)) this.count(state.name ?? '');
      if (state.outside) this.readOutside();
    }
  }

  count(tool: string): void {
    const { calls_in_turn, calls_in_chat, tools_called } = this.#facts;
    this.#facts = {
      ...this.#facts,
      calls_in_turn: calls_in_turn + 1,
      calls_in_chat: calls_in_chat + 1,
      tools_called: tools_called.includes(tool) ? tools_called : [...tools_called, tool],
    };
  }

  readOutside(): void {
    this.#facts = { ...this.#facts, has_read_outside: true };
  }
}

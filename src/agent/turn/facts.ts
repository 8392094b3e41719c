import type { CallState, Message } from '../conversation/message';

/** What policies know about the branch. Policies read these fields, by these names, in `metadata`. */
export interface Facts {
  /** The number of earlier tool calls, including calls that other tools made and calls that were denied. */
  calls_in_turn: number;
  calls_in_chat: number;
  /** The tools that have been called, whether or not the call ran. */
  tools_called: string[];
  /** The tools that have given a result. */
  tools_succeeded: string[];
  /** A tool has used `host.fetch`, or has run on an MCP server. */
  has_read_outside: boolean;
  /** Only while a call is judged: the tool runs on an MCP server. */
  remote_tool?: boolean;
}

const NO_FACTS: Facts = {
  calls_in_turn: 0,
  calls_in_chat: 0,
  tools_called: [],
  tools_succeeded: [],
  has_read_outside: false,
};

export function withName(names: string[], name: string): string[] {
  return names.includes(name) ? names : [...names, name];
}

/** Keeps the facts of a branch up to date. `facts` is immutable, so a caller can keep it as a snapshot. */
export class CallCounters {
  #facts: Facts;

  constructor(facts = NO_FACTS) {
    this.#facts = facts;
  }

  static after(history: readonly Message[]): CallCounters {
    const counters = new CallCounters();
    for (const message of history) counters.addMessage(message);
    return counters;
  }

  get facts(): Facts {
    return this.#facts;
  }

  /** Counts a stored message: its direct call and its sub-calls, or the start of a new turn. */
  addMessage(message: Message): void {
    if (message.role === 'user') this.#update({ calls_in_turn: 0 });
    if (message.role !== 'tool') return;
    const calls: (CallState & { name?: string; host?: true })[] = [
      message,
      ...(message.acts ?? []),
    ];
    for (const { name = '', host, outside, failure, running } of calls) {
      if (outside) this.noteOutsideRead();
      if (host) continue;
      this.startCall(name);
      if (!failure && !running) this.noteSuccess(name);
    }
  }

  /** Counts a tool call, and returns the facts from just before it, which are the facts that the call is judged by. */
  startCall(tool: string): Facts {
    const before = this.#facts;
    this.#update({
      calls_in_turn: before.calls_in_turn + 1,
      calls_in_chat: before.calls_in_chat + 1,
      tools_called: withName(before.tools_called, tool),
    });
    return before;
  }

  noteSuccess(tool: string): void {
    // The order is that of the calls, so that it does not depend on which tool finishes first.
    const { tools_called, tools_succeeded } = this.#facts;
    const succeeded = tools_called.filter(
      (name) => name === tool || tools_succeeded.includes(name),
    );
    this.#update({ tools_succeeded: succeeded });
  }

  noteOutsideRead(): void {
    this.#update({ has_read_outside: true });
  }

  #update(changes: Partial<Facts>): void {
    this.#facts = { ...this.#facts, ...changes };
  }
}

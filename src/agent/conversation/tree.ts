import type { Message } from './message';

/**
 * The messages of a conversation. Retries and edits are siblings, and nothing is ever removed.
 * The tree is mutable, because a turn updates a message with every token.
 */
export class Tree {
  readonly #messages = new Map<string, Message>();
  readonly #children = new Map<string | null, string[]>();

  constructor(messages: Iterable<Message> = []) {
    for (const message of messages) this.put(message);
  }

  /** Adds a message, or replaces the message with the same id. A message never changes its parent. */
  put(message: Message): void {
    if (!this.#messages.has(message.id)) {
      const siblings = this.#children.get(message.parent);
      if (siblings) siblings.push(message.id);
      else this.#children.set(message.parent, [message.id]);
    }
    this.#messages.set(message.id, message);
  }

  /** Adds messages that are older than every message in the tree. */
  prepend(earlier: Iterable<Message>): void {
    const later = this.all();
    this.#messages.clear();
    this.#children.clear();
    for (const message of [...earlier, ...later]) this.put(message);
  }

  get(id: string | null): Message | undefined {
    return id === null ? undefined : this.#messages.get(id);
  }

  /** Every message, in the order that they were added. */
  all(): Message[] {
    return [...this.#messages.values()];
  }

  /** The branch from a first message down to the message `id`. */
  pathTo(id: string | null): Message[] {
    const path: Message[] = [];
    for (let message = this.get(id); message; message = this.get(message.parent)) {
      path.push(message);
    }
    return path.reverse();
  }

  /** The ids of a message's children, oldest first. `null` is the parent of the first messages. */
  childrenOf(id: string | null): readonly string[] {
    return this.#children.get(id) ?? [];
  }

  /** The id of the leaf that is reached by always following the newest child of the message `id`. */
  leafUnder(id: string | null): string | null {
    let leaf = id;
    for (;;) {
      const newest = this.childrenOf(leaf).at(-1);
      if (newest === undefined) return leaf;
      leaf = newest;
    }
  }
}

import type { Message } from './message';

/**
 * The messages of a conversation. Retries and edits are siblings, and nothing is ever removed.
 * It changes in place, because a turn touches it with every token.
 */
export class Tree {
  readonly #messages = new Map<string, Message>();
  readonly #children = new Map<string | null, string[]>();

  constructor(messages: Iterable<Message> = []) {
    for (const message of messages) this.put(message);
  }

  /** Adds a message, or replaces the one with its id. A message never changes its parent. */
  put(message: Message): void {
    if (!this.#messages.has(message.id)) {
      const siblings = this.#children.get(message.parent);
      if (siblings) siblings.push(message.id);
      else this.#children.set(message.parent, [message.id]);
    }
    this.#messages.set(message.id, message);
  }

  /** Adds messages that are older than all that it holds. */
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

  /** The branch that ends at a message, from its root. */
  pathTo(id: string | null): Message[] {
    const path: Message[] = [];
    for (let message = this.get(id); message; message = this.get(message.parent)) {
      path.push(message);
    }
    return path.reverse();
  }

  /** The ids of a message's children, oldest first. `null` is the parent of the roots. */
  childrenOf(id: string | null): readonly string[] {
    return this.#children.get(id) ?? [];
  }

  /** Where following the newest child from a message ends. */
  leafUnder(id: string | null): string | null {
    let leaf = id;
    for (let next; (next = this.childrenOf(leaf).at(-1)) !== undefined;) leaf = next;
    return leaf;
  }
}

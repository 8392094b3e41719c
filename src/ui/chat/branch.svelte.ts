import type { Message } from '../../agent/message';
import type { Tree } from '../../agent/tree';

/** The branch on show. A reply that streams is kept apart, so that a token redraws only that reply. */
export class Branch {
  #path: Message[];
  #streaming = $state.raw<Message>();
  #frame?: number;
  #leaf: string | null;
  readonly #tree: Tree;

  constructor(tree: Tree, leaf: string | null) {
    this.#tree = tree;
    this.#leaf = leaf;
    this.#path = $state.raw(tree.pathTo(leaf));
  }

  get path(): readonly Message[] {
    return this.#path;
  }

  /** A message of the path, with the text that has arrived since. */
  latest(message: Message): Message {
    return this.#streaming?.id === message.id ? this.#streaming : message;
  }

  /** The ids of a message and its alternatives, oldest first. */
  siblingsOf({ parent }: Message): string[] {
    // The tree does not say when it changes, but the path is made anew whenever it grows.
    return this.#path.length > 0 ? [...this.#tree.childrenOf(parent)] : [];
  }

  show(leaf: string | null): void {
    if (leaf === this.#leaf) return;
    this.#leaf = leaf;
    this.#redraw();
  }

  change(message: Message, isNew: boolean): void {
    if (isNew || message.role !== 'assistant' || !message.running) return this.#redraw();
    this.#frame ??= requestAnimationFrame(() => {
      this.#frame = undefined;
      this.#streaming = this.#tree.get(message.id);
    });
  }

  #redraw(): void {
    cancelAnimationFrame(this.#frame ?? 0);
    this.#frame = this.#streaming = undefined;
    this.#path = this.#tree.pathTo(this.#leaf);
  }
}

import { flushSync } from 'svelte';
import { isGenerated, isWaiting, type Message, type Tree } from '../../../agent';

/**
 * Streamed text is drawn in batches. The pause between batches grows when drawing is slow, as with
 * a huge table.
 */
const MIN_PAUSE_MS = 70;
const PAUSE_PER_DRAW_TIME = 10;

/**
 * The branch that the transcript shows. A streaming reply is kept apart, so that a token redraws
 * only that reply.
 */
export class VisibleBranch {
  #path: Message[];
  #streaming = $state.raw<Message>();
  #timer?: ReturnType<typeof setTimeout>;
  #pause = MIN_PAUSE_MS;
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

  /** False while the start of a long chat is still being read. */
  get isLoaded(): boolean {
    return this.#path[0] ? this.#path[0].parent === null : this.#leaf === null;
  }

  /** Returns a message of the path with the text that has streamed in since the path was built. */
  withStreamedText(message: Message): Message {
    return this.#streaming?.id === message.id ? this.#streaming : message;
  }

  /** Lists the ids of a message's children, oldest first. */
  listChildren(id: string | null): string[] {
    // The tree is not reactive. Reading the path, which is rebuilt whenever the tree grows, makes
    // this reactive.
    return this.#path.length > 0 ? [...this.#tree.childrenOf(id)] : [];
  }

  show(leaf: string | null): void {
    if (leaf === this.#leaf) return;
    this.#leaf = leaf;
    this.redraw();
  }

  /** Draws a changed message: a running one with the next batch, and any other at once. */
  change(message: Message, isNew: boolean): void {
    if (isNew || !isGenerated(message) || !message.running) return this.redraw();
    if (message.role === 'tool' && isWaiting(message)) return this.redraw();
    this.#timer ??= setTimeout(() => {
      const started = performance.now();
      this.#timer = undefined;
      // Several calls can run at once, so the whole branch is redrawn.
      if (message.role === 'tool') return this.redraw();
      flushSync(() => (this.#streaming = this.#tree.get(message.id)));
      this.#pause = Math.max(MIN_PAUSE_MS, (performance.now() - started) * PAUSE_PER_DRAW_TIME);
    }, this.#pause);
  }

  redraw(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#streaming = undefined;
    this.#pause = MIN_PAUSE_MS;
    this.#path = this.#tree.pathTo(this.#leaf);
  }
}

import { flushSync } from 'svelte';
import { isGenerated, isWaiting, type Message, type Tree } from '../../../agent';

/** Text arrives in batches, and less often when drawing is costly, as it is for one huge table. */
const MIN_PAUSE_MS = 40;
const PAUSE_PER_DRAW_TIME = 10;

/** The branch on show. A reply that streams is kept apart, so that a token redraws only that reply. */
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

  /** A message of the path, with the text that has arrived since. */
  withStreamedText(message: Message): Message {
    return this.#streaming?.id === message.id ? this.#streaming : message;
  }

  /** Oldest first. */
  listChildren(id: string | null): string[] {
    // The tree does not say when it changes, but the path is made anew whenever it grows.
    return this.#path.length > 0 ? [...this.#tree.childrenOf(id)] : [];
  }

  show(leaf: string | null): void {
    if (leaf === this.#leaf) return;
    this.#leaf = leaf;
    this.redraw();
  }

  change(message: Message, isNew: boolean): void {
    if (isNew || !isGenerated(message) || !message.running) return this.redraw();
    if (message.role === 'tool' && isWaiting(message)) return this.redraw();
    this.#timer ??= setTimeout(() => {
      const started = performance.now();
      this.#timer = undefined;
      // Several calls can be under way at once.
      if (message.role === 'tool') return this.redraw();
      flushSync(() => (this.#streaming = this.#tree.get(message.id)));
      this.#pause = Math.max(MIN_PAUSE_MS, (performance.now() - started) * PAUSE_PER_DRAW_TIME);
    }, this.#pause);
  }

  redraw(): void {
    clearTimeout(this.#timer);
    this.#timer = this.#streaming = undefined;
    this.#pause = MIN_PAUSE_MS;
    this.#path = this.#tree.pathTo(this.#leaf);
  }
}

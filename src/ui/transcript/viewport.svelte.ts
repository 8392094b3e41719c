import type { Message } from '../../agent';

/** How much is added at a time, which is about two screens. */
const BATCH = { messages: 40, chars: 6000 };
/** What a long chat opens with: about one screen. `LoadMore` then adds what is near. */
const FIRST_BATCH = { messages: 40, chars: 1500 };
/** How much stays drawn while a chat grows or is scrolled through. */
const MAX_DRAWN = { messages: 120, chars: 150_000 };

/**
 * Walks from an index in one direction, and returns the index at which the budget is used up. At
 * least two messages are taken: a prompt and its answer.
 */
function findBoundary(
  path: readonly Message[],
  from: number,
  step: 1 | -1,
  { messages, chars }: typeof BATCH,
): number {
  let taken = 0;
  for (let size = 0; taken < messages; taken++) {
    const message = path[step > 0 ? from + taken : from - taken - 1];
    // A tool's result is collapsed, so its size does not count.
    size += message?.role === 'tool' ? 0 : (message?.content.length ?? 0);
    if (!message || (size > chars && taken >= 2)) break;
  }
  return from + taken * step;
}

/**
 * The part of a branch that is drawn. Its ends are kept as message ids, so that they do not move
 * when earlier messages are loaded or the branch changes.
 */
export class Viewport {
  #first = $state<string>();
  /** Absent while the viewport reaches to the end of the branch. */
  #last = $state<string>();
  readonly #path: () => readonly Message[];

  readonly range = $derived.by(() => {
    const path = this.#path();
    const findIndex = (wanted: string | undefined): number =>
      wanted ? path.findLastIndex(({ id }) => id === wanted) : -1;
    const to = findIndex(this.#last) + 1 || path.length;
    const from = findIndex(this.#first);
    return from >= 0 &&
      to <= findBoundary(path, from, 1, { messages: MAX_DRAWN.messages * 3, chars: Infinity })
      ? { from, to }
      : { from: findBoundary(path, to, -1, to > BATCH.messages ? FIRST_BATCH : BATCH), to };
  });

  constructor(path: () => readonly Message[]) {
    this.#path = path;
  }

  get hasEarlier(): boolean {
    return this.range.from > 0;
  }

  get hasLater(): boolean {
    return this.range.to < this.#path().length;
  }

  showEarlier(): void {
    const from = findBoundary(this.#path(), this.range.from, -1, BATCH);
    this.#show(
      from,
      Math.min(
        this.range.to,
        Math.max(this.range.from + 2, findBoundary(this.#path(), from, 1, MAX_DRAWN)),
      ),
    );
  }

  showLater(): void {
    const to = findBoundary(this.#path(), this.range.to, 1, BATCH);
    this.#show(
      Math.max(
        this.range.from,
        Math.min(this.range.to - 2, findBoundary(this.#path(), to, -1, MAX_DRAWN)),
      ),
      to,
    );
  }

  showAround(id: string): void {
    const index = this.#path().findIndex((message) => message.id === id);
    if (index >= 0) this.#show(Math.max(0, index - 2), findBoundary(this.#path(), index, 1, BATCH));
  }

  /** Moves to the end, and drops the messages far above it. */
  showEnd(): void {
    const path = this.#path();
    const from = this.hasLater ? findBoundary(path, path.length, -1, BATCH) : this.range.from;
    this.#show(Math.max(from, findBoundary(path, path.length, -1, MAX_DRAWN)), path.length);
  }

  #show(from: number, to: number): void {
    const path = this.#path();
    this.#first = path[from]?.id;
    this.#last = to < path.length ? path[to - 1]?.id : undefined;
  }
}

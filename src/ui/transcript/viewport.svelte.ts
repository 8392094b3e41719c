import type { Message } from '../../agent';

/** What is drawn at a time: about two screens. */
const BATCH = { messages: 40, chars: 6000 };
/** What is left drawn of a chat that grows or is scrolled through. */
const KEPT = { messages: 120, chars: 150_000 };

/** How far from a place the messages go that fit a budget. At least two are taken, for a prompt and its answer. */
function findBoundary(
  path: readonly Message[],
  from: number,
  step: 1 | -1,
  { messages, chars }: typeof BATCH,
): number {
  let taken = 0;
  for (let size = 0; taken < messages; taken++) {
    const message = path[step > 0 ? from + taken : from - taken - 1];
    // A result is folded away, whatever its size.
    size += message?.role === 'tool' ? 0 : (message?.content.length ?? 0);
    if (!message || (size > chars && taken >= 2)) break;
  }
  return from + taken * step;
}

/**
 * The part of a branch that is drawn. Its ends are held by id, so that they stay put when earlier
 * messages are read or the branch changes.
 */
export class Viewport {
  #first = $state<string>();
  /** Absent while it reaches to the end. */
  #last = $state<string>();
  readonly #path: () => readonly Message[];

  readonly range = $derived.by(() => {
    const path = this.#path();
    const indexOf = (wanted: string | undefined): number =>
      wanted ? path.findLastIndex(({ id }) => id === wanted) : -1;
    const to = indexOf(this.#last) + 1 || path.length;
    const from = indexOf(this.#first);
    return from >= 0 &&
      to <= findBoundary(path, from, 1, { messages: KEPT.messages * 3, chars: Infinity })
      ? { from, to }
      : { from: findBoundary(path, to, -1, BATCH), to };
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
        Math.max(this.range.from + 2, findBoundary(this.#path(), from, 1, KEPT)),
      ),
    );
  }

  showLater(): void {
    const to = findBoundary(this.#path(), this.range.to, 1, BATCH);
    this.#show(
      Math.max(
        this.range.from,
        Math.min(this.range.to - 2, findBoundary(this.#path(), to, -1, KEPT)),
      ),
      to,
    );
  }

  showAround(id: string): void {
    const at = this.#path().findIndex((message) => message.id === id);
    if (at >= 0) this.#show(Math.max(0, at - 2), findBoundary(this.#path(), at, 1, BATCH));
  }

  /** Goes to the end, and lets go of what is far above it. */
  showEnd(): void {
    const path = this.#path();
    const from = this.hasLater ? findBoundary(path, path.length, -1, BATCH) : this.range.from;
    this.#show(Math.max(from, findBoundary(path, path.length, -1, KEPT)), path.length);
  }

  #show(from: number, to: number): void {
    const path = this.#path();
    [this.#first, this.#last] = [path[from]?.id, to < path.length ? path[to - 1]?.id : undefined];
  }
}

/** Times how long at least one question is open, in a call or anywhere within it. */
export class Waits {
  readonly #outer?: Waits;
  #open = 0;
  #since = 0;
  #earlierMs = 0;

  constructor(outer?: Waits) {
    this.#outer = outer;
  }

  get ms(): number {
    return this.#earlierMs + (this.#open > 0 ? performance.now() - this.#since : 0);
  }

  async during<T>(wait: () => Promise<T>): Promise<T> {
    this.#count(1);
    const answer = await (this.#outer?.during(wait) ?? wait());
    this.#count(-1);
    return answer;
  }

  #count(change: 1 | -1): void {
    this.#earlierMs = this.ms;
    this.#since = performance.now();
    this.#open += change;
  }
}

/** Measures how long a call has had at least one open question, of its own or of a sub-call. */
export class WaitTimer {
  readonly #parent?: WaitTimer;
  #openQuestions = 0;
  #lastChangeAt = 0;
  #msBeforeLastChange = 0;

  /** `parent` is the timer of the enclosing call, which also counts every wait of this timer. */
  constructor(parent?: WaitTimer) {
    this.#parent = parent;
  }

  get elapsedMs(): number {
    const currentWaitMs = this.#openQuestions > 0 ? performance.now() - this.#lastChangeAt : 0;
    return this.#msBeforeLastChange + currentWaitMs;
  }

  async time<T>(waitForAnswer: () => Promise<T>): Promise<T> {
    this.#changeOpenQuestions(1);
    const answer = await (this.#parent?.time(waitForAnswer) ?? waitForAnswer());
    this.#changeOpenQuestions(-1);
    return answer;
  }

  #changeOpenQuestions(change: 1 | -1): void {
    this.#msBeforeLastChange = this.elapsedMs;
    this.#lastChangeAt = performance.now();
    this.#openQuestions += change;
  }
}

/**
 * A browser opens at most six connections to a host. One is kept free for short requests, such as
 * listing the models.
 */
export const MAX_RUNNING = { default: 4, max: 5 };

export interface QueueLoad {
  running: number;
  waiting: number;
}

/** Limits how many long requests run at once. The others wait in order of arrival. */
export class RequestQueue {
  readonly #getMax: () => number;
  readonly #onChange: (load: QueueLoad) => void;
  readonly #waiting = new Set<() => void>();
  /**
   * A request is admitted once it has a slot in this tab, and runs once it also has a slot among
   * all tabs.
   */
  #admitted = 0;
  #running = 0;

  constructor(getMax: () => number, onChange: (load: QueueLoad) => void = () => undefined) {
    this.#getMax = getMax;
    this.#onChange = onChange;
  }

  /**
   * Waits for a slot, and keeps the slot until the signal is aborted. Throws if the signal is
   * aborted while waiting.
   */
  async acquireSlot(address: string, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    const state = { admitted: false, running: false };
    await new Promise<void>((resolve, reject) => {
      const admit = (): void => {
        this.#waiting.delete(admit);
        this.#admitted++;
        state.admitted = true;
        acquireSharedSlot(address, signal).then(resolve, reject);
      };
      signal.addEventListener('abort', () => {
        this.#waiting.delete(admit);
        if (state.admitted) this.#admitted--;
        if (state.running) this.#running--;
        reject(signal.reason as Error);
        this.#advance();
      });
      this.#waiting.add(admit);
      this.#advance();
    });
    signal.throwIfAborted();
    state.running = true;
    this.#running++;
    this.#advance();
  }

  #advance(): void {
    for (const admit of this.#waiting) if (this.#admitted < this.#getMax()) admit();
    this.#onChange({
      running: this.#running,
      waiting: this.#waiting.size + this.#admitted - this.#running,
    });
  }
}

/**
 * Tabs share the browser's connections, so each request also takes the first free one of a few Web
 * Locks.
 */
function acquireSharedSlot(address: string, signal: AbortSignal): Promise<void> {
  const locks = (globalThis.navigator as Partial<Navigator> | undefined)?.locks;
  if (!locks) return Promise.resolve();
  const acquired = new AbortController();
  const released = new Promise((resolve) => signal.addEventListener('abort', resolve));
  return new Promise((resolve) => {
    for (let slot = 0; slot < MAX_RUNNING.max; slot++) {
      locks
        .request(
          `paddock request ${slot} ${address}`,
          { signal: AbortSignal.any([signal, acquired.signal]) },
          () => {
            if (acquired.signal.aborted) return undefined;
            acquired.abort();
            resolve();
            return released;
          },
        )
        .catch(() => undefined);
    }
  });
}

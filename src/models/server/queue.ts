/** A browser opens six connections to a host. One is left for short questions, such as which models there are. */
export const MAX_RUNNING = { default: 4, max: 5 };

export interface QueueLoad {
  running: number;
  waiting: number;
}

/** Lets so many long requests run at once, and has the rest wait in order. */
export class RequestQueue {
  readonly #max: () => number;
  readonly #onChange: (load: QueueLoad) => void;
  readonly #waiting = new Set<() => void>();
  /** Those that have a place in this tab, and of them those that also have one among all tabs. */
  #admitted = 0;
  #running = 0;

  constructor(max: () => number, onChange: (load: QueueLoad) => void = () => undefined) {
    this.#max = max;
    this.#onChange = onChange;
  }

  /** Waits for a place, which is then kept until the signal is aborted. It throws if that comes first. */
  async acquireSlot(server: string, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    const state = { admitted: false, running: false };
    await new Promise<void>((resolve, reject) => {
      const admit = (): void => {
        this.#waiting.delete(admit);
        this.#admitted++;
        state.admitted = true;
        sharedPlace(server, signal).then(resolve, reject);
      };
      signal.addEventListener('abort', () => {
        this.#waiting.delete(admit);
        this.#admitted -= Number(state.admitted);
        this.#running -= Number(state.running);
        reject(signal.reason as Error);
        this.#move();
      });
      this.#waiting.add(admit);
      this.#move();
    });
    signal.throwIfAborted();
    state.running = true;
    this.#running++;
    this.#move();
  }

  #move(): void {
    for (const admit of this.#waiting) if (this.#admitted < this.#max()) admit();
    this.#onChange({
      running: this.#running,
      waiting: this.#waiting.size + this.#admitted - this.#running,
    });
  }
}

/** Tabs share the browser's connections, so each request also holds one of a few locks: the first that is free. */
function sharedPlace(server: string, signal: AbortSignal): Promise<void> {
  const locks = (globalThis.navigator as Partial<Navigator> | undefined)?.locks;
  if (!locks) return Promise.resolve();
  const found = new AbortController();
  const over = new Promise((resolve) => signal.addEventListener('abort', resolve));
  return new Promise((resolve) => {
    for (let place = 0; place < MAX_RUNNING.max; place++) {
      locks
        .request(
          `paddock request ${place} ${server}`,
          { signal: AbortSignal.any([signal, found.signal]) },
          () => {
            if (found.signal.aborted) return undefined;
            found.abort();
            resolve();
            return over;
          },
        )
        .catch(() => undefined);
    }
  });
}

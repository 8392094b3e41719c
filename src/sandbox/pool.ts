import type { FromWorker, ToWorker } from './protocol';

/** Starts a worker that runs `serve`. */
export type Spawn = (
  receive: (message: FromWorker) => void,
  crash: (reason: string) => void,
) => { post(message: ToWorker): void; terminate(): void };

export interface Listener {
  receive(message: FromWorker): void;
  crash(reason: string): void;
}

/** A worker on loan for one job. */
export interface Lease {
  post(message: ToWorker): void;
  /** A worker that has not finished its job is ended: a busy one cannot be told anything. */
  release(finished: boolean): void;
}

interface Seat {
  worker: ReturnType<Spawn>;
  listener?: Listener;
}

const MAX_BUSY = 8;
const MAX_IDLE = 2;

/** Lends each job a worker of its own, so that ending one job never harms another. */
export class Pool {
  readonly #spawn: Spawn;
  readonly #idle: Seat[] = [];
  readonly #waiting = new Set<() => void>();
  #busy = 0;

  constructor(spawn: Spawn) {
    this.#spawn = spawn;
  }

  /** Calls `use` now or when a worker is free. The function returned leaves the queue. */
  lease(listener: Listener, use: (lease: Lease) => void): () => void {
    const begin = (): void => {
      this.#waiting.delete(begin);
      this.#busy++;
      const seat = this.#idle.pop() ?? this.#newSeat();
      seat.listener = listener;
      use({
        post: (message) => seat.worker.post(message),
        release: (finished) => this.#release(seat, finished),
      });
    };
    if (this.#busy < MAX_BUSY) begin();
    else this.#waiting.add(begin);
    return () => this.#waiting.delete(begin);
  }

  #newSeat(): Seat {
    const seat: Seat = {
      worker: this.#spawn(
        (message) => seat.listener?.receive(message),
        (reason) => seat.listener?.crash(reason),
      ),
    };
    return seat;
  }

  #release(seat: Seat, finished: boolean): void {
    seat.listener = undefined;
    this.#busy--;
    const [next] = this.#waiting;
    if (finished && (next || this.#idle.length < MAX_IDLE)) this.#idle.push(seat);
    else seat.worker.terminate();
    next?.();
  }
}

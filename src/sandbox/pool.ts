import type { MessageFromWorker, MessageToWorker } from './protocol/messages';

/** Starts a worker that runs `serve`. */
export type SpawnWorker = (
  receive: (message: MessageFromWorker) => void,
  crash: (reason: string) => void,
) => { post(message: MessageToWorker): void; terminate(): void; singleUse?: true };

export interface WorkerListener {
  receive(message: MessageFromWorker): void;
  crash(reason: string): void;
}

/** A worker on loan for one job. */
export interface WorkerLease {
  /** It has served before, and so has nothing left to load. */
  isWarm: boolean;
  post(message: MessageToWorker): void;
  /** A worker that has not finished its job is ended: a busy one cannot be told anything. */
  release(finished: boolean): void;
}

interface Seat {
  worker: ReturnType<SpawnWorker>;
  listener?: WorkerListener;
}

interface Lane {
  busy: number;
  waiting: Set<() => void>;
}

/** In each lane. */
const MAX_BUSY = 8;
const MAX_IDLE = 2;

/** Lends each job a worker of its own, so that ending one job never harms another. */
export class WorkerPool {
  readonly #spawn: SpawnWorker;
  readonly #idle: Seat[] = [];
  readonly #lanes = new Map<number, Lane>();

  constructor(spawn: SpawnWorker) {
    this.#spawn = spawn;
  }

  /**
   * Calls `use` now or when a worker is free. The function returned leaves the queue. A job that
   * another waits for must be in another lane, or it could wait for that one's worker for ever.
   */
  lease(number: number, listener: WorkerListener, use: (lease: WorkerLease) => void): () => void {
    const lane = this.#lanes.get(number) ?? { busy: 0, waiting: new Set() };
    this.#lanes.set(number, lane);
    const begin = (): void => {
      lane.waiting.delete(begin);
      lane.busy++;
      const isWarm = this.#idle.length > 0;
      const seat = this.#idle.pop() ?? this.#newSeat();
      seat.listener = listener;
      use({
        isWarm,
        post: (message) => seat.worker.post(message),
        release: (finished) => this.#release(seat, lane, finished && !seat.worker.singleUse),
      });
    };
    if (lane.busy < MAX_BUSY) begin();
    else lane.waiting.add(begin);
    return () => lane.waiting.delete(begin);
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

  #release(seat: Seat, lane: Lane, finished: boolean): void {
    seat.listener = undefined;
    lane.busy--;
    const [next] = lane.waiting;
    if (finished && (next || this.#idle.length < MAX_IDLE)) this.#idle.push(seat);
    else seat.worker.terminate();
    next?.();
  }
}

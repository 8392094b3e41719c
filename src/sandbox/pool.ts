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

/** A worker that is lent out for one job. */
export interface WorkerLease {
  /** Whether the worker has run a job before, and so has nothing left to load. */
  isWarm: boolean;
  post(message: MessageToWorker): void;
  /**
   * Gives the worker back. If its job has not finished, the worker is terminated, because a busy
   * worker cannot receive messages.
   */
  release(finished: boolean): void;
}

interface PooledWorker {
  worker: ReturnType<SpawnWorker>;
  listener?: WorkerListener;
}

/** A queue of jobs with its own limit on busy workers. */
interface Lane {
  busy: number;
  waiting: Set<() => void>;
}

/** This limit applies to each lane. */
const MAX_BUSY = 8;
/** This many idle workers are always kept. Any others are kept while they are in demand, because starting one costs more than most jobs. */
const MIN_IDLE = 2;
const SURPLUS_IDLE_MS = 5000;

/** Lends each job a worker of its own, so that ending one job never harms another. */
export class WorkerPool {
  readonly #spawn: SpawnWorker;
  readonly #idle: PooledWorker[] = [];
  readonly #lanes = new Map<number, Lane>();
  #surplusTimer?: ReturnType<typeof setTimeout>;

  constructor(spawn: SpawnWorker) {
    this.#spawn = spawn;
  }

  /**
   * Calls `onLease` now, or when a worker is free. The returned function cancels the wait. A job
   * that another job waits for must be in a different lane, or the two could deadlock.
   */
  lease(
    laneId: number,
    listener: WorkerListener,
    onLease: (lease: WorkerLease) => void,
  ): () => void {
    const lane = this.#lanes.get(laneId) ?? { busy: 0, waiting: new Set() };
    this.#lanes.set(laneId, lane);
    const begin = (): void => {
      lane.waiting.delete(begin);
      lane.busy++;
      const isWarm = this.#idle.length > 0;
      const pooled = this.#idle.pop() ?? this.#spawnWorker();
      pooled.listener = listener;
      onLease({
        isWarm,
        post: (message) => pooled.worker.post(message),
        release: (finished) => this.#release(pooled, lane, finished && !pooled.worker.singleUse),
      });
    };
    if (lane.busy < MAX_BUSY) begin();
    else lane.waiting.add(begin);
    return () => lane.waiting.delete(begin);
  }

  #spawnWorker(): PooledWorker {
    const pooled: PooledWorker = {
      worker: this.#spawn(
        (message) => pooled.listener?.receive(message),
        (reason) => pooled.listener?.crash(reason),
      ),
    };
    return pooled;
  }

  #release(pooled: PooledWorker, lane: Lane, finished: boolean): void {
    pooled.listener = undefined;
    lane.busy--;
    const [next] = lane.waiting;
    if (finished) this.#idle.push(pooled);
    else pooled.worker.terminate();
    next?.();
    if (this.#idle.length <= MIN_IDLE) return;
    clearTimeout(this.#surplusTimer);
    this.#surplusTimer = setTimeout(() => this.#endSurplus(), SURPLUS_IDLE_MS);
    // In Node, the timer must not keep the process alive.
    (this.#surplusTimer as { unref?: () => void }).unref?.();
  }

  #endSurplus(): void {
    for (const { worker } of this.#idle.splice(MIN_IDLE)) worker.terminate();
  }
}

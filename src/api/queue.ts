import { ApiError } from './protocol';

export interface QueueLimits {
  /** How many requests are worked on at once. */
  concurrency: number;
  /** How many more may wait. */
  queue: number;
}

export type Enqueue = <T>(signal: AbortSignal, work: () => Promise<T>) => Promise<T>;

/** Work starts in the order of arrival. Work whose signal is aborted gives up its place in the queue. */
export function createQueue({ concurrency, queue }: QueueLimits): Enqueue {
  let running = 0;
  const waiting = new Set<() => void>();

  function waitForPlace(signal: AbortSignal): Promise<void> {
    if (waiting.size >= queue)
      throw new ApiError(
        429,
        'rate_limit_exceeded',
        `The server is at its limit of ${concurrency} running and ${queue} waiting requests. Try again later.`,
      );
    return new Promise((resolve, reject) => {
      waiting.add(resolve);
      signal.addEventListener('abort', () => {
        if (waiting.delete(resolve))
          reject(new ApiError(503, 'shutting_down', 'The server is shutting down.'));
      });
    });
  }

  /** The place passes straight to the next in line, so that a new request cannot take it. */
  function leave(): void {
    const [next] = waiting;
    if (next && waiting.delete(next)) next();
    else running--;
  }

  return async (signal, work) => {
    if (running < concurrency) running++;
    else await waitForPlace(signal);
    try {
      return await work();
    } finally {
      leave();
    }
  };
}

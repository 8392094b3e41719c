import type { GuestApi } from './guest-api';

type Callback = (...args: unknown[]) => void;

/** Provides timers, `queueMicrotask` and `performance` inside the engine. */
export default function ({ native, registerCallback, describeThrown }: GuestApi): object {
  /**
   * Maps the timer id that the tool holds to the callback id of its next tick, which the worker
   * holds.
   */
  const ticks = new Map<number, number>();
  const origin = Date.now();
  let lastId = 0;

  /** Nothing can catch an error thrown by a timer's callback, so such an error ends the call. */
  function invoke(callback: Callback, args: unknown[]): void {
    try {
      callback(...args);
    } catch (thrown) {
      native('fail', 'error', describeThrown(thrown));
    }
  }

  const createScheduler =
    (repeats: boolean) =>
    (callback: Callback, ms: unknown = 0, ...args: unknown[]): number => {
      const id = ++lastId;
      function schedule(): void {
        const tick = registerCallback(() => {
          if (!ticks.delete(id)) return;
          if (repeats) schedule();
          invoke(callback, args);
        });
        ticks.set(id, tick);
        native('setTimer', tick, Number(ms) || 0);
      }
      schedule();
      return id;
    };

  function clear(id: number): void {
    native('clearTimer', ticks.get(id) ?? 0);
    ticks.delete(id);
  }

  return {
    setTimeout: createScheduler(false),
    setInterval: createScheduler(true),
    clearTimeout: clear,
    clearInterval: clear,
    queueMicrotask: (callback: Callback) => void Promise.resolve().then(() => invoke(callback, [])),
    performance: { timeOrigin: origin, now: () => Date.now() - origin },
  };
}

import type { GuestApi } from './prelude';

type Callback = (...args: unknown[]) => void;

export default function ({ native, registerCallback, describeThrown }: GuestApi): object {
  /** From the id that the tool holds to the id of the tick that the worker holds. */
  const ticks = new Map<number, number>();
  const origin = Date.now();
  let lastId = 0;

  /** No caller is left to catch a throw from a callback, so it ends the call. */
  function invoke(callback: Callback, args: unknown[]): void {
    try {
      callback(...args);
    } catch (thrown) {
      native('fail', 'error', describeThrown(thrown));
    }
  }

  const starter =
    (repeats: boolean) =>
    (callback: Callback, ms: unknown = 0, ...args: unknown[]): number => {
      const id = ++lastId;
      function arm(): void {
        const tick = registerCallback(() => {
          if (!ticks.delete(id)) return;
          if (repeats) arm();
          invoke(callback, args);
        });
        ticks.set(id, tick);
        native('setTimer', tick, Number(ms) || 0);
      }
      arm();
      return id;
    };

  function clear(id: number): void {
    native('clearTimer', ticks.get(id) ?? 0);
    ticks.delete(id);
  }

  return {
    setTimeout: starter(false),
    setInterval: starter(true),
    clearTimeout: clear,
    clearInterval: clear,
    queueMicrotask: (callback: Callback) => void Promise.resolve().then(() => invoke(callback, [])),
    performance: { timeOrigin: origin, now: () => Date.now() - origin },
  };
}

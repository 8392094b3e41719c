/**
 * Turns work that reports through a callback into a generator. `emit` settles once its item has
 * been handled, so each strand of the work waits for the consumer, as a generator would.
 */
export async function* relay<T>(
  work: (emit: (item: T) => Promise<void>) => Promise<unknown>,
): AsyncGenerator<T, void> {
  const queue: [T, () => void][] = [];
  let wake = (): void => undefined;
  const emit = (item: T): Promise<void> =>
    new Promise((handled) => {
      queue.push([item, handled]);
      wake();
    });
  const state = { over: false };
  const working = work(emit).finally(() => {
    state.over = true;
    wake();
  });
  // A failure is thrown below, after all that came before it.
  working.catch(() => undefined);

  while (!state.over || queue.length > 0) {
    const next = queue.shift();
    if (next) yield next[0];
    else await new Promise<void>((resolve) => (wake = resolve));
    next?.[1]();
  }
  await working;
}

/**
 * Turns work that reports through a callback into a generator. `emit` settles when the consumer
 * has handled the item, so parallel work waits for the consumer just as a generator does.
 */
export async function* toAsyncGenerator<T>(
  work: (emit: (item: T) => Promise<void>) => Promise<unknown>,
): AsyncGenerator<T, void> {
  const queue: { item: T; markHandled: () => void }[] = [];
  let wake = (): void => undefined;
  const emit = (item: T): Promise<void> =>
    new Promise((markHandled) => {
      queue.push({ item, markHandled });
      wake();
    });
  const state = { isFinished: false };
  const working = work(emit).finally(() => {
    state.isFinished = true;
    wake();
  });
  // An error is thrown by the last line, after the items that were emitted before it.
  working.catch(() => undefined);

  while (!state.isFinished || queue.length > 0) {
    const next = queue.shift();
    if (next) {
      yield next.item;
      next.markHandled();
    } else {
      await new Promise<void>((resolve) => (wake = resolve));
    }
  }
  await working;
}

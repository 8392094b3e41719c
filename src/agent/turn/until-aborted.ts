/** Gives the result of some work, or nothing as soon as the signal is aborted. Stop then need not wait for work that cannot be cancelled. */
export async function untilAborted<T>(
  work: Promise<T>,
  signal: AbortSignal,
): Promise<T | undefined> {
  if (signal.aborted) return undefined;
  const finished = new AbortController();
  const aborted = new Promise<undefined>((resolve) =>
    signal.addEventListener('abort', () => resolve(undefined), finished),
  );
  return Promise.race([work, aborted]).finally(() => finished.abort());
}

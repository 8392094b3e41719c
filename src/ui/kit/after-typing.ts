const PAUSE_MS = 300;

/**
 * Runs a check once typing has paused. Returns a function that cancels the check, or discards its
 * result if it has started.
 */
export function afterTyping<T>(check: () => Promise<T>, show: (result: T) => unknown): () => void {
  let wanted = true;
  const timer = setTimeout(() => void check().then((result) => wanted && show(result)), PAUSE_MS);
  return () => {
    wanted = false;
    clearTimeout(timer);
  };
}

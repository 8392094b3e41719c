const PAUSE_MS = 300;

/** Runs a check once typing has paused. The function returned drops it, begun or not. */
export function afterTyping<T>(check: () => Promise<T>, show: (result: T) => unknown): () => void {
  let wanted = true;
  const timer = setTimeout(() => void check().then((result) => wanted && show(result)), PAUSE_MS);
  return () => {
    wanted = false;
    clearTimeout(timer);
  };
}

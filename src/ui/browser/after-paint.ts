/** A hidden tab never paints, so the wait ends after this long in any case. */
const TIMEOUT_MS = 1000;
const IDLE_TIMEOUT_MS = 50;

/** Settles once the next frame is on screen. Work that the first screen does not need waits for this. */
export function afterPaint(): Promise<void> {
  return new Promise((resolve) => {
    // An idle callback, where the browser has one, lets waiting keystrokes go first.
    requestAnimationFrame(() =>
      'requestIdleCallback' in globalThis
        ? requestIdleCallback(() => resolve(), { timeout: IDLE_TIMEOUT_MS })
        : setTimeout(resolve),
    );
    setTimeout(resolve, TIMEOUT_MS);
  });
}

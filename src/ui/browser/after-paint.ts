/** A hidden tab paints nothing. */
const TIMEOUT_MS = 1000;
const IDLE_TIMEOUT_MS = 50;

/** Settles once the next frame is on screen. What the first screen can do without waits for this. */
export function afterPaint(): Promise<void> {
  return new Promise((resolve) => {
    // Where the browser can tell, keystrokes that are waiting go first.
    requestAnimationFrame(() =>
      'requestIdleCallback' in globalThis
        ? requestIdleCallback(() => resolve(), { timeout: IDLE_TIMEOUT_MS })
        : setTimeout(resolve),
    );
    setTimeout(resolve, TIMEOUT_MS);
  });
}

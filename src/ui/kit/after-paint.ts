/** A hidden tab paints nothing. */
const PATIENCE_MS = 1000;

/** Settles once the next frame is on screen. What the first screen can do without waits for this. */
export function afterPaint(): Promise<void> {
  return new Promise((resolve) => {
    requestAnimationFrame(() => setTimeout(resolve));
    setTimeout(resolve, PATIENCE_MS);
  });
}

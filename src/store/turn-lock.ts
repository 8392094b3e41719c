const PREFIX = 'paddock turn ';

/**
 * Waits until no other turn runs in the chat, in any tab, and returns the function that releases
 * the lock. Returns nothing if the signal is aborted first. The browser releases a closed tab's locks.
 */
export function acquireTurnLock(
  chat: string,
  signal?: AbortSignal,
): Promise<(() => void) | undefined> {
  // A page that is served over plain HTTP on a LAN has no locks.
  if (!('locks' in navigator)) return Promise.resolve(() => undefined);
  return new Promise((acquired, failed) => {
    navigator.locks
      .request(PREFIX + chat, { signal }, () => new Promise<void>((release) => acquired(release)))
      .catch((error: unknown) =>
        error === signal?.reason ? acquired(undefined) : failed(error as Error),
      );
  });
}

/** Runs `work` while holding the chat's lock. If the signal is aborted first, `work` never runs. */
export async function withTurnLock(
  chat: string,
  work: () => Promise<unknown>,
  signal?: AbortSignal,
): Promise<void> {
  const release = await acquireTurnLock(chat, signal);
  if (release) await work().finally(release);
}

export async function isAnyTurnRunning(): Promise<boolean> {
  const { held = [] } = 'locks' in navigator ? await navigator.locks.query() : {};
  return held.some(({ name }) => name?.startsWith(PREFIX));
}

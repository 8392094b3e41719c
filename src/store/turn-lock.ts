const PREFIX = 'paddock turn ';

/**
 * Runs `work` once no other turn runs in the chat, in any tab. The browser frees the lock of a tab
 * that dies. If the signal is aborted first, `work` never runs.
 */
export async function withTurnLock(
  chat: string,
  work: () => Promise<unknown>,
  signal?: AbortSignal,
): Promise<void> {
  // A page served over plain http on a LAN has no locks.
  if (!('locks' in navigator)) return work().then(() => undefined);
  try {
    await navigator.locks.request(PREFIX + chat, { signal }, work);
  } catch (error) {
    if (error !== signal?.reason) throw error;
  }
}

export async function isAnyTurnRunning(): Promise<boolean> {
  const { held = [] } = 'locks' in navigator ? await navigator.locks.query() : {};
  return held.some(({ name }) => name?.startsWith(PREFIX));
}

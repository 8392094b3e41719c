const LOCK_PREFIX = 'paddock turn ';

/** Without Web Locks, how long a tab waits for the holder of a lock to answer. */
const ANSWER_TIMEOUT_MS = 1000;

type ReleaseLock = () => void;

interface LockOptions {
  /** Nothing suggests that a turn is running. Without Web Locks, the lock is then taken without asking other tabs. */
  isProbablyFree?: boolean;
}

/**
 * Waits until no other turn runs in the chat, in any tab, and returns the function that releases
 * the lock. Returns nothing if the signal is aborted first. A closed tab's locks are released.
 */
export function acquireTurnLock(
  chat: string,
  signal?: AbortSignal,
  { isProbablyFree = false }: LockOptions = {},
): Promise<ReleaseLock | undefined> {
  const name = LOCK_PREFIX + chat;
  return 'locks' in navigator
    ? acquireWebLock(name, signal)
    : acquireChannelLock(name, isProbablyFree, signal);
}

/** Runs `action` while holding the chat's lock. If the signal is aborted first, `action` never runs. */
export async function withTurnLock(
  chat: string,
  action: () => Promise<unknown>,
  signal?: AbortSignal,
): Promise<void> {
  const release = await acquireTurnLock(chat, signal);
  if (release) await action().finally(release);
}

/** Sees Web Locks only. A page without them has no service worker either, and so no update to delay. */
export async function isAnyTurnRunning(): Promise<boolean> {
  const { held = [] } = 'locks' in navigator ? await navigator.locks.query() : {};
  return held.some(({ name }) => name?.startsWith(LOCK_PREFIX));
}

function acquireWebLock(name: string, signal?: AbortSignal): Promise<ReleaseLock | undefined> {
  return new Promise((resolve, reject) => {
    navigator.locks
      .request(name, { signal }, () => new Promise<void>((release) => resolve(release)))
      .catch((error: unknown) =>
        error === signal?.reason
          ? resolve(undefined)
          : reject(error instanceof Error ? error : new Error(String(error))),
      );
  });
}

/**
 * A page on plain HTTP has no Web Locks. There the holder of a lock answers on a channel, and a tab
 * takes the lock once nobody answers. Unlike a heartbeat, this needs no timer in the holder's tab,
 * which the browser would slow down in the background. A frozen tab cannot answer and loses its
 * lock, so `ChatWriter` and `Store.saveChat` also keep a false interruption from harming a result.
 */
async function acquireChannelLock(
  name: string,
  isProbablyFree: boolean,
  signal?: AbortSignal,
): Promise<ReleaseLock | undefined> {
  const channel = new BroadcastChannel(name);
  let mayBeHeld = !isProbablyFree;
  while (mayBeHeld && !signal?.aborted) mayBeHeld = await askWhetherHeld(channel, signal);
  if (signal?.aborted) {
    channel.close();
    return undefined;
  }
  channel.onmessage = ({ data }) => {
    if (data === 'ask') channel.postMessage('held');
  };
  // Other tabs that are waiting for an answer at this moment must keep waiting.
  channel.postMessage('held');
  return () => channel.close();
}

/** Always waits for the whole timeout, unless aborted, which also paces the repeated questions. */
function askWhetherHeld(channel: BroadcastChannel, signal?: AbortSignal): Promise<boolean> {
  return new Promise((resolve) => {
    let isHeld = false;
    channel.onmessage = ({ data }) => {
      if (data === 'held') isHeld = true;
    };
    const timer = setTimeout(finish, ANSWER_TIMEOUT_MS);
    function finish(): void {
      clearTimeout(timer);
      signal?.removeEventListener('abort', finish);
      resolve(isHeld);
    }
    signal?.addEventListener('abort', finish);
    channel.postMessage('ask');
  });
}

// The build puts every module in one folder, beside that of the site.
import { setMaxListeners } from 'node:events';
import { fileURLToPath } from 'node:url';
import { startThreads, type Threads } from '../sandbox/node';

const here = import.meta.url;

export const SITE_FOLDER = fileURLToPath(new URL('../dist', here));

/** Lends the sandbox, and a signal for Ctrl+C. */
export async function withThreads<T>(
  work: (threads: Threads, signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const threads = startThreads(new URL('worker.js', here));
  const interrupted = new AbortController();
  setMaxListeners(0, interrupted.signal);
  process.once('SIGINT', () => interrupted.abort());
  try {
    return await work(threads, interrupted.signal);
  } finally {
    await threads.close();
  }
}

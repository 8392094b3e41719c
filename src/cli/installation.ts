// Finds the files of the installed package. The build puts every module of the command in one
// folder, next to the site's folder.
import { setMaxListeners } from 'node:events';
import { fileURLToPath } from 'node:url';
import { createNodeSandbox, type NodeSandbox } from '../sandbox/node/node-sandbox';

const moduleUrl = import.meta.url;

export const SITE_FOLDER = fileURLToPath(new URL('../dist', moduleUrl));

/**
 * Runs `action` with the sandbox's threads and a signal that Ctrl+C aborts, and then closes the
 * threads.
 */
export async function withThreads<T>(
  action: (threads: NodeSandbox, signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const threads = createNodeSandbox(new URL('worker.js', moduleUrl));
  const interrupted = new AbortController();
  setMaxListeners(0, interrupted.signal);
  process.once('SIGINT', () => interrupted.abort());
  try {
    return await action(threads, interrupted.signal);
  } finally {
    await threads.close();
  }
}

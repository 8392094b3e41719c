// Finds the files of the installed package. The build puts every module of the command in one
// folder, next to the site's folder.
import { setMaxListeners } from 'node:events';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import type { DocumentEngine } from '../documents/engine/engine';
import { connectToEngine } from '../documents/worker/client';
import { createNodeSandbox, type NodeSandbox } from '../sandbox/node/node-sandbox';

const moduleUrl = import.meta.url;

export const SITE_FOLDER = fileURLToPath(new URL('../dist', moduleUrl));

/**
 * Gives a signal that is aborted when the command is told to stop, so that it can end in good order.
 * Told again, the command exits at once, which still ends the programs that it started.
 */
export function createStopSignal(): AbortSignal {
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
    process.on(name, () => (stopping.signal.aborted ? process.exit(1) : stopping.abort()));
  return stopping.signal;
}

/**
 * Runs `action` with the sandbox's threads and then closes the threads. The default signal is
 * aborted by Ctrl+C.
 */
export async function withThreads<T>(
  action: (threads: NodeSandbox & { engine: DocumentEngine }, signal: AbortSignal) => Promise<T>,
  signal = createStopSignal(),
): Promise<T> {
  const threads = createNodeSandbox(new URL('worker.js', moduleUrl));
  const engine = connectToEngine((receive, crash) => {
    const worker = new Worker(new URL('document-worker.js', moduleUrl), { env: {} });
    worker.on('message', receive).on('error', ({ message }) => crash(message));
    return {
      post: (message) => worker.postMessage(message),
      terminate: () => void worker.terminate(),
    };
  });
  try {
    return await action({ ...threads, engine }, signal);
  } finally {
    engine.close();
    await threads.close();
  }
}

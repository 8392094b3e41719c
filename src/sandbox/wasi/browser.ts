import { startWorker } from '../blob-worker';
import { failed, stopped } from '../faults';
import type { Ended } from '../protocol';
import type { Exit, RunCommand } from './command';
import workerUrl from './worker?worker&url';

/** Each run has a worker of its own, because ending that is the only way to stop a program. */
export const runInWorker: RunCommand = (command, signal) => {
  if (signal.aborted) return Promise.resolve(stopped());
  const { worker, terminate } = startWorker(workerUrl, 'wasi');
  return new Promise<Ended<Exit>>((resolve) => {
    signal.addEventListener('abort', () => resolve(stopped()));
    worker.onmessage = ({ data }: MessageEvent<Ended<Exit>>) => resolve(data);
    worker.onerror = ({ message }) =>
      resolve(
        failed('error', `The program's worker failed: ${message || 'its script did not load.'}`),
      );
    worker.postMessage(command);
  }).finally(terminate);
};

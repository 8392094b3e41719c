import { startWorker } from '../blob-worker';
import { failed, stopped } from '../protocol/errors';
import type { JobResult } from '../protocol/messages';
import type { RunCommand, WasiExit } from './command';
import workerUrl from './worker?worker&url';

/**
 * Runs a WASI program in a worker of its own, because terminating the worker is the only way to
 * stop a program.
 */
export const runInWorker: RunCommand = (command, signal) => {
  if (signal.aborted) return Promise.resolve(stopped());
  const { worker, terminate } = startWorker(workerUrl, 'wasi');
  return new Promise<JobResult<WasiExit>>((resolve) => {
    signal.addEventListener('abort', () => resolve(stopped()));
    worker.onmessage = ({ data }: MessageEvent<JobResult<WasiExit>>) => resolve(data);
    worker.onerror = ({ message }) =>
      resolve(
        failed('error', `The program's worker failed: ${message || 'its script did not load.'}`),
      );
    worker.postMessage(command);
  }).finally(terminate);
};

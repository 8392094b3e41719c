import { Worker } from 'node:worker_threads';
import type { SpawnWorker } from '../pool';
import { failed, stopped } from '../protocol/errors';
import type { JobResult } from '../protocol/messages';
import { Sandbox } from '../sandbox';
import type { RunCommand, WasiExit } from '../wasi/command';

export interface NodeSandbox {
  sandbox: Sandbox;
  runCommand: RunCommand;
  /** Ends every worker. Idle workers would otherwise keep the process alive. */
  close: () => Promise<unknown>;
}

/**
 * Creates the same sandbox as in the page, on Node's worker threads. `script` is the build of
 * `node-worker.ts`.
 */
export function createNodeSandbox(script: URL): NodeSandbox {
  const workers = new Set<Worker>();
  function start(receive: (message: never) => void, crash: (reason: string) => void): Worker {
    const worker = new Worker(script, { env: {} });
    workers.add(worker);
    return worker
      .on('message', receive as (message: unknown) => void)
      .on('error', ({ message }) => crash(message))
      .on('exit', () => workers.delete(worker));
  }

  const spawn: SpawnWorker = (receive, crash) => {
    const worker = start(receive, crash);
    return {
      post: (message) => worker.postMessage(message),
      terminate: () => void worker.terminate(),
    };
  };
  return {
    sandbox: new Sandbox(spawn),
    async runCommand(command, signal) {
      if (signal.aborted) return stopped();
      let worker: Worker | undefined;
      const result = await new Promise<JobResult<WasiExit>>((resolve) => {
        signal.addEventListener('abort', () => resolve(stopped()));
        worker = start(resolve, (reason) =>
          resolve(failed('error', `The program's worker failed: ${reason}`)),
        );
        worker.postMessage(command);
      });
      void worker?.terminate();
      return result;
    },
    close: () => Promise.all([...workers].map((worker) => worker.terminate())),
  };
}

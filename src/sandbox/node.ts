import { Worker } from 'node:worker_threads';
import { failed, stopped } from './faults';
import type { Spawn } from './pool';
import type { Ended } from './protocol';
import { Sandbox } from './sandbox';
import type { Exit, RunCommand } from './wasi/command';

export interface Threads {
  sandbox: Sandbox;
  runCommand: RunCommand;
  /** Idle workers would keep the process alive. */
  close: () => Promise<unknown>;
}

/** The page's sandbox, on Node's threads. `script` is the build of `node-worker.ts`. */
export function startThreads(script: URL): Threads {
  const workers = new Set<Worker>();
  function start(hear: (message: never) => void, crash: (reason: string) => void): Worker {
    const worker = new Worker(script, { env: {} });
    workers.add(worker);
    return worker
      .on('message', hear as (message: unknown) => void)
      .on('error', ({ message }) => crash(message))
      .on('exit', () => workers.delete(worker));
  }

  const spawn: Spawn = (receive, crash) => {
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
      const ended = await new Promise<Ended<Exit>>((resolve) => {
        signal.addEventListener('abort', () => resolve(stopped()));
        worker = start(resolve, (reason) =>
          resolve(failed('error', `The program's worker failed: ${reason}`)),
        );
        worker.postMessage(command);
      });
      void worker?.terminate();
      return ended;
    },
    close: () => Promise.all([...workers].map((worker) => worker.terminate())),
  };
}

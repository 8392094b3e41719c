import { startWorker } from './blob-worker';
import type { Spawn } from './pool';
import type { FromWorker } from './protocol';
import { Sandbox } from './sandbox';
import workerUrl from './worker?worker&url';

const spawn: Spawn = (receive, crash) => {
  const { worker, terminate } = startWorker(workerUrl, 'sandbox');
  worker.onmessage = ({ data }: MessageEvent<FromWorker>) => receive(data);
  worker.onerror = ({ message }) => crash(message || 'its script did not load. Reload the page.');
  return { post: (message) => worker.postMessage(message), terminate };
};

export function browserSandbox(): Sandbox {
  return new Sandbox(spawn);
}

import { startWorker } from './blob-worker';
import type { SpawnWorker } from './pool';
import type { MessageFromWorker } from './protocol/messages';
import { Sandbox } from './sandbox';
import workerUrl from './worker/worker?worker&url';

const spawn: SpawnWorker = (receive, crash) => {
  const { worker, terminate } = startWorker(workerUrl, 'sandbox');
  worker.onmessage = ({ data }: MessageEvent<MessageFromWorker>) => receive(data);
  worker.onerror = ({ message }) => crash(message || 'its script did not load. Reload the page.');
  return { post: (message) => worker.postMessage(message), terminate };
};

export function createBrowserSandbox(): Sandbox {
  return new Sandbox(spawn);
}

import type { FromWorker } from './protocol';
import type { Spawn } from './pool';
import { Sandbox } from './sandbox';
import workerUrl from './worker?worker&url';

/**
 * Starts a worker from a blob that imports the real script. One loaded by its own address would
 * not inherit a content security policy that the page sets in a meta tag.
 */
const spawn: Spawn = (receive, crash) => {
  const script = `import ${JSON.stringify(new URL(workerUrl, location.href))};`;
  const blobUrl = URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
  const worker = new Worker(blobUrl, { type: 'module', name: 'sandbox' });
  worker.onmessage = ({ data }: MessageEvent<FromWorker>) => receive(data);
  worker.onerror = ({ message }) => crash(message || 'its script did not load. Reload the page.');
  return {
    post: (message) => worker.postMessage(message),
    terminate() {
      worker.terminate();
      URL.revokeObjectURL(blobUrl);
    },
  };
};

export function browserSandbox(): Sandbox {
  return new Sandbox(spawn);
}

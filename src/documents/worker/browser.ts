import { startWorker } from '../../sandbox/blob-worker';
import type { DocumentEngine } from '../engine/engine';
import { connectToEngine } from './client';
import workerUrl from './document-worker?worker&url';

export function createBrowserEngine(): DocumentEngine {
  return connectToEngine((receive, crash) => {
    const { worker, terminate } = startWorker(workerUrl, 'documents');
    worker.onmessage = ({ data }) => receive(data);
    worker.onerror = ({ message }) => crash(message || 'its script did not load. Reload the page.');
    return { post: (message) => worker.postMessage(message), terminate };
  });
}

import type { Result } from '../../../formats/result';
import type { GgufInfo } from '../../../models/tab/gguf';
import { startWorker } from '../../../sandbox/blob-worker';
import workerUrl from './gguf-worker?worker&url';

/** A header holds the model's whole vocabulary, and parsing it would freeze the page. */
export function readGgufInWorker(name: string, file: Blob): Promise<Result<GgufInfo>> {
  const { worker, terminate } = startWorker(workerUrl, 'gguf');
  return new Promise<Result<GgufInfo>>((resolve) => {
    worker.onmessage = ({ data }: MessageEvent<Result<GgufInfo>>) => resolve(data);
    worker.onerror = ({ message }) =>
      resolve({
        ok: false,
        message: `${name} could not be read. ${message || 'Reload the page.'}`,
      });
    worker.postMessage({ name, file });
  }).finally(terminate);
}

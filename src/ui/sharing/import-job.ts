import { startWorker } from '../../sandbox/blob-worker';
import type { ImportChoices } from '../../store/import';
import type { FromImportWorker, ImportSource, ToImportWorker } from './import-protocol';
import workerUrl from './import-worker?worker&url';

export interface ImportJob {
  store: (consent: ImportChoices) => void;
  /**
   * Asks the worker to undo the write. The worker answers `cancelled`, or `stored` if the request
   * came too late.
   */
  cancel: () => void;
  end: () => void;
}

/** Starts a worker that reads the source, and that stores it once the user has accepted the review. */
export function startImport(
  source: ImportSource,
  onMessage: (message: FromImportWorker) => void,
): ImportJob {
  const { worker, terminate } = startWorker(workerUrl, 'import');
  const post = (message: ToImportWorker): void => worker.postMessage(message);
  worker.onmessage = ({ data }: MessageEvent<FromImportWorker>) => onMessage(data);
  worker.onerror = ({ message }) =>
    onMessage({
      type: 'failed',
      name: 'Error',
      message: message || 'The part of Paddock that reads files did not load. Reload the page.',
    });
  post({ type: 'read', source });
  return {
    store: (consent) => post({ type: 'store', consent }),
    cancel: () => post({ type: 'cancel' }),
    end: terminate,
  };
}

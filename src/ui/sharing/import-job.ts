import type { ReadResult } from '../../exchange/read-result';
import { startWorker } from '../../sandbox/blob-worker';
import type { ImportChoices, ImportProgress } from '../../store/import';
import type { FromImportWorker, ImportSource, ToImportWorker } from './import-protocol';
import workerUrl from './import-worker?worker&url';

export interface ImportJob {
  store: (consent: ImportChoices) => void;
  /** Asks for the write to be undone. The answer is `cancelled`, or `stored` if it came too late. */
  cancel: () => void;
  end: () => void;
}

/** Starts to read in a worker of its own. */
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

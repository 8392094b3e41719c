import type { ReadResult } from '../../exchange/read-result';
import { startWorker } from '../../sandbox/blob-worker';
import type { ImportChoices, ImportProgress } from '../../store/import';
import type { ImportSummary } from '../../workbench/sharing/import-summary';
import workerUrl from './import-worker?worker&url';

export interface ImportSource {
  files: File[];
  /** For a folder, where each file lies in it. */
  paths?: string[];
  codePage?: string;
}

export type ToImportWorker =
  | { type: 'read'; source: ImportSource }
  | { type: 'store'; consent: ImportChoices }
  | { type: 'cancel' };

export type FromImportWorker =
  | { type: 'progress'; progress: ImportProgress }
  | { type: 'read'; review: ReadResult<ImportSummary> }
  | { type: 'stored'; chat?: string }
  | { type: 'cancelled' }
  | { type: 'failed'; name: string; message: string };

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

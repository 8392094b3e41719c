import type { ReadResult } from '../../exchange/read-result';
import type { ImportChoices, ImportProgress } from '../../store/import';
import type { ImportSummary } from '../../workbench/sharing/import-summary';

export interface ImportSource {
  files: File[];
  /** The path of each file within the folder, if a folder was chosen. */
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

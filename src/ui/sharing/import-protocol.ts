import type { Reading } from '../../exchange/reading';
import type { Consent, Progress } from '../../store/import';
import type { ImportSummary } from '../../workbench/sharing/import-summary';

export interface ImportSource {
  files: File[];
  /** For a folder, where each file lies in it. */
  paths?: string[];
  codePage?: string;
}

export type ToImportWorker =
  { type: 'read'; source: ImportSource } | { type: 'store'; consent: Consent } | { type: 'cancel' };

export type FromImportWorker =
  | { type: 'progress'; progress: Progress }
  | { type: 'read'; review: Reading<ImportSummary> }
  | { type: 'stored'; chat?: string }
  | { type: 'cancelled' }
  | { type: 'failed'; name: string; message: string };

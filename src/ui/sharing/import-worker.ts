// This worker reads, plans and stores one import. The page gets only a summary, and never the
// chats.
import { readFiles, readFolder } from '../../exchange/read';
import type { ReadResult } from '../../exchange/read-result';
import { DATABASE_NAME, openDatabase } from '../../store/database';
import {
  reviewImport,
  storeImport,
  type ImportProgress,
  type PendingImport,
} from '../../store/import';
import { Store } from '../../store/store';
import type { ImportSummary } from '../../workbench/sharing/import-summary';
import type { FromImportWorker, ImportSource, ToImportWorker } from './import-protocol';

const post = (message: FromImportWorker): void => postMessage(message);
const channel = new BroadcastChannel(DATABASE_NAME);
const store = new Store(
  openDatabase(DATABASE_NAME, () => undefined),
  (event) => channel.postMessage(event),
  // The page reports damaged records when it reads them itself.
  () => undefined,
);
const cancellation = new AbortController();
let importing: PendingImport | undefined;
let lastReported = '';

function onProgress(progress: ImportProgress): void {
  const step = `${progress.stage} ${Math.floor(progress.done * 100)}`;
  if (step !== lastReported) post({ type: 'progress', progress });
  lastReported = step;
}

async function review({
  files,
  paths,
  codePage,
}: ImportSource): Promise<ReadResult<ImportSummary>> {
  const options = {
    codePage,
    onProgress: (done: number) => onProgress({ stage: 'reading', done }),
  };
  const read: ReadResult = await (paths
    ? readFolder(
        files.map((file, index) =>
          Object.assign(file.slice(), { webkitRelativePath: paths[index] ?? '' }),
        ),
        options,
      )
    : readFiles(files, options));
  if (!read.ok) return read;
  importing = { store, bundle: read.value, signal: cancellation.signal, onProgress };
  return { ...(await reviewImport(importing)), needsCodePage: read.needsCodePage };
}

async function handleMessage(message: ToImportWorker): Promise<void> {
  if (message.type === 'cancel') cancellation.abort();
  else if (message.type === 'read') post({ type: 'read', review: await review(message.source) });
  else if (importing) post({ type: 'stored', chat: await storeImport(importing, message.consent) });
}

onmessage = ({ data }: MessageEvent<ToImportWorker>) =>
  handleMessage(data).catch((error: unknown) => {
    // Not every browser can clone a DOMException.
    const { name, message } = error instanceof Error ? error : new Error(String(error));
    post(cancellation.signal.aborted ? { type: 'cancelled' } : { type: 'failed', name, message });
  });

// Reads, plans and stores one import. The chats never reach the page, which only gets a review.
import { readFiles, readFolder } from '../../exchange/read';
import type { Reading } from '../../exchange/reading';
import { NAME, openDatabase } from '../../store/database';
import { reviewImport, storeImport, type Importing, type Progress } from '../../store/import';
import { Store } from '../../store/store';
import type { ImportSummary } from '../../workbench/sharing/import-summary';
import type { FromWorker, Source, ToWorker } from './import-job';

const post = (message: FromWorker): void => postMessage(message);
const tabs = new BroadcastChannel(NAME);
const store = new Store(
  openDatabase(NAME, () => undefined),
  (news) => tabs.postMessage(news),
  // The page tells of damage when it reads the same records.
  () => undefined,
);
const cancelling = new AbortController();
let importing: Importing | undefined;
let reported = '';

function onProgress(progress: Progress): void {
  const step = `${progress.stage} ${Math.floor(progress.done * 100)}`;
  if (step !== reported) post({ type: 'progress', progress });
  reported = step;
}

async function review({ files, paths, codePage }: Source): Promise<Reading<ImportSummary>> {
  const read: Reading = await (paths
    ? readFolder(
        files.map((file, at) =>
          Object.assign(file.slice(), { webkitRelativePath: paths[at] ?? '' }),
        ),
      )
    : readFiles(files, { codePage, onProgress: (done) => onProgress({ stage: 'reading', done }) }));
  if (!read.ok) return read;
  importing = { store, bundle: read.value, signal: cancelling.signal, onProgress };
  return { ...(await reviewImport(importing)), needsCodePage: read.needsCodePage };
}

async function obey(order: ToWorker): Promise<void> {
  if (order.type === 'cancel') cancelling.abort();
  else if (order.type === 'read') post({ type: 'read', review: await review(order.source) });
  else if (importing) post({ type: 'stored', chat: await storeImport(importing, order.consent) });
}

onmessage = ({ data }: MessageEvent<ToWorker>) =>
  obey(data).catch((error: unknown) => {
    // Not every browser can clone a DOMException.
    const { name, message } = error instanceof Error ? error : new Error(String(error));
    post(cancelling.signal.aborted ? { type: 'cancelled' } : { type: 'failed', name, message });
  });

import { withChanges, type Blobs, type BlobStore } from '../tools/blob-store';
import type { BlobOwner, BlobRecord } from '../workbench/library/blobs';
import { keyRangeUnder, type Database, type StoredBlobRecord } from './database';
import type { RecordRepairer } from './repair';
import { BLOB_RECORD } from './stored-shapes';
import { ignoreRejection, writeAtomically } from './write';

/** The blobs of one owner, in the object store `shelves`. A damaged blob is reported and left out. */
export function openStoredBlobs(
  database: Promise<Database>,
  repairer: RecordRepairer,
  owner: BlobOwner,
  onChange: () => void,
): BlobStore {
  function toBlobs(records: StoredBlobRecord[]): Blobs {
    return new Map(readBlobRecords(repairer, records).map(({ name, blob }) => [name, blob]));
  }

  return {
    all: async () => toBlobs(await (await database).getAll('shelves', keyRangeUnder(owner))),
    async get(name) {
      const record = await (await database).get('shelves', [owner, name]);
      return record && toBlobs([record]).get(name);
    },
    async change(changes, check) {
      const added = [...changes].flatMap(([name, blob]) => (blob ? { owner, name, blob } : []));
      await writeBlobs(added, (records) =>
        writeAtomically(database, ['shelves'], async (transaction) => {
          const store = transaction.objectStore('shelves');
          // The check runs inside the transaction, so that concurrent writes cannot exceed a limit together.
          check?.(withChanges(toBlobs(await store.getAll(keyRangeUnder(owner))), changes));
          for (const [name, blob] of changes)
            if (!blob) ignoreRejection(store.delete([owner, name]));
          for (const record of records) ignoreRejection(store.put(record));
        }),
      );
      onChange();
    },
  };
}

/** How a browser says that it cannot put a Blob into IndexedDB, as Safari does in a private window. */
const BLOB_REFUSALS = ['UnknownError', 'DataCloneError'];

/** Calls `write` with the records. If the browser refuses their Blobs, calls it again with their bytes. */
export async function writeBlobs(
  records: readonly BlobRecord[],
  write: (records: readonly StoredBlobRecord[]) => Promise<void>,
): Promise<void> {
  try {
    await write(records);
  } catch (error) {
    if (records.length === 0 || !BLOB_REFUSALS.includes((error as Error).name)) throw error;
    const toBytes = async ({ blob, ...record }: BlobRecord): Promise<StoredBlobRecord> => ({
      ...record,
      blob: { bytes: await blob.arrayBuffer(), type: blob.type },
    });
    await write(await Promise.all(records.map(toBytes)));
  }
}

export function readBlobRecords(
  repairer: RecordRepairer,
  records: readonly StoredBlobRecord[],
): BlobRecord[] {
  return repairer.keepIntact('file', records, BLOB_RECORD).map(({ blob, ...record }) => ({
    ...record,
    blob: blob instanceof Blob ? blob : new Blob([blob.bytes], { type: blob.type }),
  }));
}

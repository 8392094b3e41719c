import { withChanges, type Blobs, type BlobStore } from '../tools/blob-store';
import type { BlobOwner, BlobRecord } from '../workbench/library/blobs';
import { keyRangeUnder, type Database } from './database';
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
  function toBlobs(records: BlobRecord[]): Blobs {
    const intact = repairer.keepIntact('file', records, BLOB_RECORD);
    return new Map(intact.map(({ name, blob }) => [name, blob]));
  }

  return {
    all: async () => toBlobs(await (await database).getAll('shelves', keyRangeUnder(owner))),
    async get(name) {
      const record = await (await database).get('shelves', [owner, name]);
      return record && toBlobs([record]).get(name);
    },
    async change(changes, check) {
      await writeAtomically(database, ['shelves'], async (transaction) => {
        const store = transaction.objectStore('shelves');
        // The check runs inside the transaction, so that concurrent writes cannot exceed a limit together.
        check?.(withChanges(toBlobs(await store.getAll(keyRangeUnder(owner))), changes));
        for (const [name, blob] of changes)
          ignoreRejection(blob ? store.put({ owner, name, blob }) : store.delete([owner, name]));
      });
      onChange();
    },
  };
}

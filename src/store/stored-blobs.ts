import { withChanges, type Blobs, type BlobStore } from '../tools/blob-store';
import type { BlobOwner, BlobRecord } from '../workbench/library/blobs';
import { keyRangeUnder, type Database } from './database';
import { ignoreRejection, writeAtomically } from './write';

const blobsOf = (records: BlobRecord[]): Blobs =>
  new Map(records.map(({ name, blob }) => [name, blob]));

export async function readShelves(
  database: Promise<Database>,
  owners: BlobOwner[],
): Promise<BlobRecord[]> {
  const opened = await database;
  return (
    await Promise.all(owners.map((owner) => opened.getAll('shelves', keyRangeUnder(owner))))
  ).flat();
}

export function openStoredBlobs(
  database: Promise<Database>,
  owner: BlobOwner,
  onChange: () => void,
): BlobStore {
  return {
    all: async () => blobsOf(await readShelves(database, [owner])),
    get: async (name) => (await (await database).get('shelves', [owner, name]))?.blob,
    async change(changes, check) {
      await writeAtomically(database, ['shelves'], async (writing) => {
        const store = writing.objectStore('shelves');
        // In the same transaction, so that writes made side by side cannot pass a limit together.
        check?.(withChanges(blobsOf(await store.getAll(keyRangeUnder(owner))), changes));
        for (const [name, blob] of changes)
          ignoreRejection(blob ? store.put({ owner, name, blob }) : store.delete([owner, name]));
      });
      onChange();
    },
  };
}

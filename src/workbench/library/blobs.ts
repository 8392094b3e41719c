import type { BlobStore } from '../../tools/blob-store';

/** Whose shelf it is: a chat's, by its id, or a tool's, by its key. */
export type BlobOwner = `${'files' | 'values' | 'program'} ${string}`;

export type OpenBlobStore = (owner: BlobOwner) => BlobStore;

/** The one name on a tool's `program` shelf. */
export const PROGRAM_BLOB_NAME = 'binary';

export interface BlobRecord {
  owner: BlobOwner;
  name: string;
  blob: Blob;
}

import type { BlobStore } from '../../tools/blob-store';

/** Names one blob store: a chat's `files` by the chat's id, or a tool's `values` or `program` by the tool's key. */
export type BlobOwner = `${'files' | 'values' | 'program'} ${string}`;

export type OpenBlobStore = (owner: BlobOwner) => BlobStore;

/** The name of the only blob in a tool's `program` store. */
export const PROGRAM_BLOB_NAME = 'binary';

/** A blob as the database stores it. */
export interface BlobRecord {
  owner: BlobOwner;
  name: string;
  blob: Blob;
}

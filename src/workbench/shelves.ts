import type { Shelf } from '../tools/shelf';

/** Whose shelf it is: a chat's, by its id, or a tool's, by its key. */
export type Owner = `${'files' | 'values' | 'program'} ${string}`;

export type Shelves = (owner: Owner) => Shelf;

/** The one name on a tool's `program` shelf. */
export const BINARY = 'binary';

export interface Shelved {
  owner: Owner;
  name: string;
  blob: Blob;
}

import { keyRangeUnder, type Database } from './database';
import { ignoreRejection, writeAtomically } from './write';

/** Records of one kind, by id. It is for what needs no index, such as evals and model files. */
export interface Collection<T> {
  all(): Promise<T[]>;
  get(id: string): Promise<T | undefined>;
}

/** A record to put into a drawer. Without a value it is removed, and without an id the whole drawer is. */
export type CollectionWrite = [drawer: string, id?: string, value?: unknown];

/** `sift` gives what is of use in a stored record, if anything is. */
export function openCollection<T>(
  database: Promise<Database>,
  name: string,
  sift: (stored: T, id: string) => T | undefined = (stored) => stored,
): Collection<T> {
  return {
    async all() {
      const { store } = (await database).transaction('drawers');
      const range = keyRangeUnder(name);
      const [keys, values] = await Promise.all([store.getAllKeys(range), store.getAll(range)]);
      return keys.flatMap(([, id], index) => sift(values[index] as T, id) ?? []);
    },
    async get(id) {
      const stored = await (await database).get('drawers', [name, id]);
      return stored === undefined ? undefined : sift(stored as T, id);
    },
  };
}

export function writeToCollections(
  database: Promise<Database>,
  filings: readonly CollectionWrite[],
): Promise<void> {
  return writeAtomically(database, ['drawers'], (writing) => {
    const drawers = writing.objectStore('drawers');
    for (const [name, id, value] of filings) {
      if (id === undefined) ignoreRejection(drawers.delete(keyRangeUnder(name)));
      else
        ignoreRejection(
          value === undefined ? drawers.delete([name, id]) : drawers.put(value, [name, id]),
        );
    }
  });
}

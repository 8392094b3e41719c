import { keyRangeUnder, type Database } from './database';
import { ignoreRejection, writeAtomically } from './write';

/** Records of one kind, by id, for data that needs no index, such as evals and model files. */
export interface Collection<T> {
  all(): Promise<T[]>;
  get(id: string): Promise<T | undefined>;
}

/**
 * Puts a record into a collection. Without a value it deletes the record, and without an id the
 * whole collection.
 */
export type CollectionWrite = [collection: string, id?: string, value?: unknown];

/** `repair` returns what is usable of a stored record, or nothing. */
export function openCollection<T>(
  database: Promise<Database>,
  name: string,
  repair: (stored: T, id: string) => T | undefined = (stored) => stored,
): Collection<T> {
  return {
    async all() {
      const { store } = (await database).transaction('drawers');
      const range = keyRangeUnder(name);
      const [keys, values] = await Promise.all([store.getAllKeys(range), store.getAll(range)]);
      return keys.flatMap(([, id], index) => repair(values[index] as T, id) ?? []);
    },
    async get(id) {
      const stored = await (await database).get('drawers', [name, id]);
      return stored === undefined ? undefined : repair(stored as T, id);
    },
  };
}

export function writeToCollections(
  database: Promise<Database>,
  writes: readonly CollectionWrite[],
): Promise<void> {
  return writeAtomically(database, ['drawers'], (transaction) => {
    const store = transaction.objectStore('drawers');
    for (const [name, id, value] of writes) {
      if (id === undefined) ignoreRejection(store.delete(keyRangeUnder(name)));
      else
        ignoreRejection(
          value === undefined ? store.delete([name, id]) : store.put(value, [name, id]),
        );
    }
  });
}

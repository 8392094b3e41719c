import { rangeOf, type Database } from './database';
import { quietly, write } from './write';

/** Records of one kind, by id. It is for what needs no index, such as evals and model files. */
export interface Drawer<T> {
  all(): Promise<T[]>;
  get(id: string): Promise<T | undefined>;
}

/** A record to put into a drawer. Without a value it is removed, and without an id the whole drawer is. */
export type Filing = [drawer: string, id?: string, value?: unknown];

/** `sift` gives what is of use in a stored record, if anything is. */
export function drawerIn<T>(
  database: Promise<Database>,
  name: string,
  sift: (stored: T, id: string) => T | undefined = (stored) => stored,
): Drawer<T> {
  return {
    async all() {
      const { store } = (await database).transaction('drawers');
      const range = rangeOf(name);
      const [keys, values] = await Promise.all([store.getAllKeys(range), store.getAll(range)]);
      return keys.flatMap(([, id], index) => sift(values[index] as T, id) ?? []);
    },
    async get(id) {
      const stored = await (await database).get('drawers', [name, id]);
      return stored === undefined ? undefined : sift(stored as T, id);
    },
  };
}

export function file(database: Promise<Database>, filings: readonly Filing[]): Promise<void> {
  return write(database, ['drawers'], (writing) => {
    const drawers = writing.objectStore('drawers');
    for (const [name, id, value] of filings) {
      if (id === undefined) quietly(drawers.delete(rangeOf(name)));
      else
        quietly(value === undefined ? drawers.delete([name, id]) : drawers.put(value, [name, id]));
    }
  });
}

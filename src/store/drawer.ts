import { rangeOf, type Database } from './database';
import { quietly, write } from './write';

/** Records of one kind, by id. It is for what needs no index, such as evals and model files. */
export interface Drawer<T> {
  all(): Promise<T[]>;
  get(id: string): Promise<T | undefined>;
}

/** A record to put into a drawer. Without a value it is removed, and without an id the whole drawer is. */
export type Filing = [drawer: string, id?: string, value?: unknown];

export function drawerIn<T>(database: Promise<Database>, name: string): Drawer<T> {
  return {
    all: async () => (await (await database).getAll('drawers', rangeOf(name))) as T[],
    get: async (id) => (await (await database).get('drawers', [name, id])) as T | undefined,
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

import type { IDBPTransaction } from 'idb';
import type { Database, DatabaseSchema, StoreName } from './database';

export type WriteTransaction = IDBPTransaction<DatabaseSchema, StoreName[], 'readwrite'>;

/** A write that is whole or not at all, and rejects if it fails. */
export async function writeAtomically<T>(
  database: Promise<Database>,
  names: StoreName[],
  work: (writing: WriteTransaction) => T | Promise<T>,
): Promise<T> {
  const writing = (await database).transaction(names, 'readwrite');
  const working = async (): Promise<T> => {
    try {
      return await work(writing);
    } catch (error) {
      // A throw between two requests would otherwise let the first one be committed.
      ignoreRejection(Promise.resolve().then(() => writing.abort()));
      throw error;
    }
  };
  const [result] = await Promise.all([working(), writing.done]);
  return result;
}

/** A request that fails takes its transaction with it, and is reported there. */
export function ignoreRejection(request: Promise<unknown>): void {
  request.catch(() => undefined);
}

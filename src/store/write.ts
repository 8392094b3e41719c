import type { IDBPTransaction } from 'idb';
import { DEFINITION_KINDS } from '../agent';
import type { Library } from '../workbench/library/library';
import type { Database, DatabaseSchema, StoreName } from './database';

export type WriteTransaction = IDBPTransaction<DatabaseSchema, StoreName[], 'readwrite'>;

/** Runs `action` in one transaction, which is committed whole or not at all. Rejects if it fails. */
export async function writeAtomically<T>(
  database: Promise<Database>,
  names: StoreName[],
  action: (transaction: WriteTransaction) => T | Promise<T>,
): Promise<T> {
  const transaction = (await database).transaction(names, 'readwrite');
  const runOrAbort = async (): Promise<T> => {
    try {
      return await action(transaction);
    } catch (error) {
      // A throw between two requests would otherwise let the first one be committed.
      ignoreRejection(Promise.resolve().then(() => transaction.abort()));
      throw error;
    }
  };
  const [result] = await Promise.all([runOrAbort(), transaction.done]);
  return result;
}

/** For a request that is not awaited. If it fails, its transaction fails too and reports the error. */
export function ignoreRejection(request: Promise<unknown>): void {
  request.catch(() => undefined);
}

export function putEntries(transaction: WriteTransaction, entries: Partial<Library>): void {
  for (const kind of DEFINITION_KINDS)
    for (const entry of entries[kind] ?? [])
      ignoreRejection(transaction.objectStore(kind).put(entry));
}

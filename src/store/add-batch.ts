import { DEFINITION_KINDS } from '../agent';
import type { RecordBatch } from '../workbench/sharing/import';
import type { Database, StoredBlobRecord } from './database';
import { buildFilter, putFilters } from './search-index';
import { ignoreRejection, putEntries, writeAtomically } from './write';

/** Lets the caller follow and cancel a long write. `done` goes from 0 to 1. */
export interface WriteProgressOptions {
  signal?: AbortSignal;
  onProgress?: (done: number) => void;
}

/**
 * After queueing this many messages, a long write waits for them, so that it can notice its
 * signal.
 */
const MESSAGES_PER_BATCH = 500;

/** Writes an import's records in one transaction, with the chats' filters for the search. */
export function addBatch(
  database: Promise<Database>,
  { chats = [], ...entries }: Omit<Partial<RecordBatch>, 'blobs'>,
  blobs: readonly StoredBlobRecord[],
  { signal, onProgress }: WriteProgressOptions,
): Promise<void> {
  return writeAtomically(
    database,
    ['chats', 'messages', 'shelves', 'searchShards', 'unindexed', ...DEFINITION_KINDS],
    async (transaction) => {
      signal?.throwIfAborted();
      signal?.addEventListener('abort', () =>
        ignoreRejection(Promise.resolve().then(() => transaction.abort())),
      );
      putEntries(transaction, entries);
      for (const record of blobs) ignoreRejection(transaction.objectStore('shelves').put(record));
      const total = chats.reduce((sum, { messages }) => sum + messages.length, 0);
      const filters = new Map<string, Uint8Array>();
      let written = 0;
      for (const { chat, messages } of chats) {
        ignoreRejection(transaction.objectStore('chats').add(chat));
        filters.set(chat.id, buildFilter(chat, messages));
        for (const [position, message] of messages.entries()) {
          const request = transaction
            .objectStore('messages')
            .put({ chat: chat.id, position, message });
          written++;
          if (written % MESSAGES_PER_BATCH > 0) ignoreRejection(request);
          else await request.then(() => onProgress?.(written / total));
        }
      }
      await putFilters(transaction, filters);
    },
  );
}

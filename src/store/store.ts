import { DEFINITION_KINDS, endingOf, isGenerated, type Message } from '../agent';
import type { BlobOwner, BlobRecord, OpenBlobStore } from '../workbench/library/blobs';
import type { Chat } from '../workbench/library/chat';
import { buildLibrary, type Library } from '../workbench/library/library';
import type { RecordBatch } from '../workbench/sharing/import';
import type { WriteProgressOptions } from './add-batch';
import { AuditLog } from './audit-log';
import {
  openCollection,
  writeToCollections,
  type Collection,
  type CollectionWrite,
} from './collection';
import {
  keyRangeUnder,
  type Database,
  type Draft,
  type MessageRecord,
  type Preferences,
} from './database';
import { CHAT_STORES, removeChat, restoreChat } from './delete-chat';
import { RecordRepairer, type CollectionSchema } from './repair';
import type { SearchIndex } from './search-index';
import { openStoredBlobs, readBlobRecords, writeBlobs } from './stored-blobs';
import { TurnLog } from './turn-log';
import { ignoreRejection, putEntries, writeAtomically, type WriteTransaction } from './write';

/**
 * What a tab broadcasts to the others after a write. `shelf` is a change to a blob store, and
 * `drawers` a change to a collection, after the names of their object stores.
 */
export type StoreEvent =
  | { type: 'chat'; chat: Chat; records: MessageRecord[] }
  | { type: 'chat-deleted'; id: string }
  | { type: 'shelf'; owner: BlobOwner }
  | { type: 'library' | 'preferences' | 'imported' | 'turns' | 'drawers' };

/** Reads and writes the database. Each write is one transaction, and rejects if it fails. */
export class Store {
  readonly audit: AuditLog;
  readonly turns: TurnLog;
  readonly #database: Promise<Database>;
  readonly #broadcast: (event: StoreEvent) => void;
  readonly #repairer: RecordRepairer;

  /**
   * The database may still be opening. `onDamage` is called with the kind of any damaged record
   * that is read.
   */
  constructor(
    database: Promise<Database>,
    broadcast: (event: StoreEvent) => void,
    onDamage: (noun: string) => void,
  ) {
    this.#database = database;
    this.#broadcast = broadcast;
    this.#repairer = new RecordRepairer(onDamage);
    this.audit = new AuditLog(database, this.#repairer);
    this.turns = new TurnLog(database, this.#repairer, () => broadcast({ type: 'turns' }));
  }

  async preferences(): Promise<Preferences> {
    const { store } = (await this.#database).transaction('preferences');
    const [keys, values] = await Promise.all([store.getAllKeys(), store.getAll()]);
    return this.#repairer.preferences(
      Object.fromEntries(keys.map((key, index) => [key, values[index]])),
    );
  }

  async savePreferences(changes: Preferences): Promise<void> {
    await writeAtomically(this.#database, ['preferences'], (transaction) => {
      for (const key of Object.keys(changes) as (keyof Preferences)[]) {
        ignoreRejection(transaction.objectStore('preferences').put(changes[key], key));
      }
    });
    this.#broadcast({ type: 'preferences' });
  }

  async library(): Promise<Library> {
    const byOrder = (a: { order: number }, b: { order: number }): number => a.order - b.order;
    const database = await this.#database;
    const lists = await Promise.all(DEFINITION_KINDS.map((kind) => database.getAll(kind)));
    return buildLibrary(
      (kind) =>
        lists[DEFINITION_KINDS.indexOf(kind)]
          ?.map((entry) => this.#repairer.entry(kind, entry))
          .sort(byOrder) ?? [],
    );
  }

  async saveEntries(entries: Partial<Library>): Promise<void> {
    await writeAtomically(this.#database, [...DEFINITION_KINDS], (transaction) =>
      putEntries(transaction, entries),
    );
    this.#broadcast({ type: 'library' });
  }

  /** Deletes an entry with its blobs, and returns those blobs for Undo. */
  async deleteEntry(kind: keyof Library, key: string): Promise<BlobRecord[]> {
    const owners: BlobOwner[] = kind === 'tools' ? [`values ${key}`, `program ${key}`] : [];
    const blobs = await writeAtomically(this.#database, [kind, 'shelves'], async (transaction) => {
      const blobStore = transaction.objectStore('shelves');
      const ranges = owners.map((owner) => keyRangeUnder(owner));
      const records = await Promise.all(ranges.map((range) => blobStore.getAll(range)));
      for (const range of ranges) ignoreRejection(blobStore.delete(range));
      ignoreRejection(transaction.objectStore(kind).delete(key));
      return records.flat();
    });
    this.#broadcast({ type: 'library' });
    return readBlobRecords(this.#repairer, blobs);
  }

  readonly blobStore: OpenBlobStore = (owner) =>
    openStoredBlobs(this.#database, this.#repairer, owner, () =>
      this.#broadcast({ type: 'shelf', owner }),
    );

  /**
   * Without a schema the records are returned unchecked, which suits only code that writes them
   * back as they are.
   */
  collection<T extends object>(name: string, schema?: CollectionSchema<T>): Collection<T> {
    return openCollection(
      this.#database,
      name,
      schema && ((stored, id) => this.#repairer.collectionRecord(stored, id, schema)),
    );
  }

  async writeBatch(writes: readonly CollectionWrite[]): Promise<void> {
    await writeToCollections(this.#database, writes);
    this.#broadcast({ type: 'drawers' });
  }

  /** The chats that changed last, newest first. */
  async recentChats(count: number): Promise<Chat[]> {
    const chats: Chat[] = [];
    const { store } = (await this.#database).transaction('chats');
    let cursor = await store.index('updatedAt').openCursor(null, 'prev');
    while (cursor) {
      chats.push(cursor.value);
      if (chats.length >= count) break;
      cursor = await cursor.continue();
    }
    // A chat with a damaged `updatedAt` is missing from the index, so only a full read finds it.
    const isIncomplete = !cursor && chats.length < (await store.count());
    return isIncomplete ? this.allChats() : chats.map(this.#repairer.chat);
  }

  /** Newest first. */
  async allChats(): Promise<Chat[]> {
    const chats = (await (await this.#database).getAll('chats')).map(this.#repairer.chat);
    return chats.sort((a, b) => a.updatedAt - b.updatedAt).reverse();
  }

  async pinnedChats(): Promise<Chat[]> {
    return (await (await this.#database).getAllFromIndex('chats', 'pinnedAt')).map(
      this.#repairer.chat,
    );
  }

  async draft(chat: string): Promise<Draft> {
    const parts = await (await this.#database).getAll('drafts', keyRangeUnder(chat));
    return Object.assign({}, ...parts.map((part) => this.#repairer.draft(part))) as Draft;
  }

  saveDraft(chat: string, changes: Draft): Promise<void> {
    return writeAtomically(this.#database, ['drafts'], (transaction) => {
      const drafts = transaction.objectStore('drafts');
      for (const part of Object.keys(changes) as (keyof Draft)[]) {
        ignoreRejection(
          changes[part]?.length
            ? drafts.put({ [part]: changes[part] }, [chat, part])
            : drafts.delete([chat, part]),
        );
      }
      // Commit at once, because a reload may come before the browser would commit by itself.
      transaction.commit();
    });
  }

  async chat(id: string): Promise<Chat | undefined> {
    const stored = await (await this.#database).get('chats', id);
    return stored && this.#repairer.chat(stored);
  }

  /** All of a chat's messages, or those from one position up to another. */
  async records(chat: string, from?: number, to?: number): Promise<MessageRecord[]> {
    const stored = await (await this.#database).getAll('messages', keyRangeUnder(chat, from, to));
    return this.#repairer.records(stored, !from);
  }

  /** Reads only the end of a chat, so that a long chat opens as fast as a short one. */
  async lastRecords(chat: string, positions: number): Promise<MessageRecord[]> {
    const { store } = (await this.#database).transaction('messages');
    const last = await store.openKeyCursor(keyRangeUnder(chat), 'prev');
    const from = Math.max(0, (last?.key[1] ?? 0) + 1 - positions);
    return this.#repairer.records(await store.getAll(keyRangeUnder(chat, from)), !from);
  }

  /** Returns `undefined` if there is no such chat. */
  async messages(chat: string): Promise<Message[] | undefined> {
    if (!(await this.chat(chat))) return undefined;
    return (await this.records(chat)).map(({ message }) => message);
  }

  /**
   * Merges `changes` into the stored chat, so that they undo nothing that another tab has done. If
   * there is no stored chat, because it is new or another tab deleted it, the whole chat is
   * written.
   */
  async saveChat(
    id: string,
    changes: Partial<Chat>,
    changed: MessageRecord[],
    getWholeChat: () => { chat: Chat; records: MessageRecord[] },
  ): Promise<void> {
    const saved = await writeAtomically(
      this.#database,
      ['chats', 'messages', 'unindexed'],
      async (transaction) => {
        const stored = await transaction.objectStore('chats').get(id);
        const saved = stored
          ? {
              chat: { ...this.#repairer.chat(stored), ...changes },
              records: await dropFalseInterruptions(transaction, changed),
            }
          : getWholeChat();
        putChat(transaction, saved.chat, saved.records);
        return saved;
      },
    );
    this.#broadcast({ type: 'chat', ...saved });
  }

  /** Deletes a chat with its draft, files and traces. Returns the function that undoes this, if the chat was stored. */
  async deleteChat(id: string): Promise<(() => Promise<void>) | undefined> {
    const removed = await writeAtomically(this.#database, CHAT_STORES, (transaction) =>
      removeChat(transaction, id),
    );
    this.#broadcast({ type: 'turns' });
    this.#broadcast({ type: 'chat-deleted', id });
    if (!removed) return undefined;
    return async () => {
      const { chat, records } = await writeAtomically(this.#database, CHAT_STORES, (transaction) =>
        restoreChat(transaction, removed),
      );
      this.#broadcast({
        type: 'chat',
        chat: this.#repairer.chat(chat),
        records: this.#repairer.records(records, true),
      });
      this.#broadcast({ type: 'shelf', owner: `files ${id}` });
      this.#broadcast({ type: 'turns' });
    };
  }

  /**
   * Adds the records of an import. The whole write fails if a chat's id is already in use, or if
   * `signal` is aborted before the commit.
   */
  async add(
    { blobs = [], ...batch }: Partial<RecordBatch>,
    options: WriteProgressOptions = {},
  ): Promise<void> {
    const { addBatch } = await import('./add-batch');
    await writeBlobs(blobs, (records) => addBatch(this.#database, batch, records, options));
    this.#broadcast({ type: 'imported' });
  }

  /** The index is loaded with the first search. */
  async openSearchIndex(): Promise<SearchIndex> {
    const { SearchIndex } = await import('./search-index');
    return new SearchIndex(this.#database, this.#repairer);
  }
}

function putChat(transaction: WriteTransaction, chat: Chat, records: MessageRecord[]): void {
  ignoreRejection(transaction.objectStore('chats').put(chat));
  ignoreRejection(transaction.objectStore('unindexed').put(true, chat.id));
  for (const record of records) ignoreRejection(transaction.objectStore('messages').put(record));
}

/** Leaves out each record that would mark as interrupted a message which another tab has since finished. */
async function dropFalseInterruptions(
  transaction: WriteTransaction,
  records: MessageRecord[],
): Promise<MessageRecord[]> {
  const kept: MessageRecord[] = [];
  for (const record of records) {
    const { chat, position, message } = record;
    if (endingOf(message)?.kind === 'interrupted') {
      const stored = await transaction.objectStore('messages').get([chat, position, message.id]);
      if (stored && isGenerated(stored.message) && !stored.message.running) continue;
    }
    kept.push(record);
  }
  return kept;
}

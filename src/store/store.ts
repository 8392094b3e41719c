import { DEFINITION_KINDS, type Message } from '../agent';
import type { BlobOwner, BlobRecord, OpenBlobStore } from '../workbench/library/blobs';
import type { Chat } from '../workbench/library/chat';
import { buildLibrary, type Library } from '../workbench/library/library';
import type { RecordBatch } from '../workbench/sharing/import';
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
import { RecordRepairer, type CollectionSchema } from './repair';
import { openStoredBlobs, readShelves } from './stored-blobs';
import { TurnLog } from './turn-log';
import { ignoreRejection, writeAtomically, type WriteTransaction } from './write';

/** What one tab tells the others, once it is written. */
export type StoreEvent =
  | { type: 'chat'; chat: Chat; records: MessageRecord[] }
  | { type: 'chat-deleted'; id: string }
  | { type: 'shelf'; owner: BlobOwner }
  | { type: 'library' | 'preferences' | 'imported' | 'turns' | 'drawers' };

/** How a long write is followed and stopped. `done` goes from 0 to 1. */
interface Watch {
  signal?: AbortSignal;
  onProgress?: (done: number) => void;
}

/** The messages that are queued before a long write waits for them, and so can hear its signal. */
const BATCH = 500;

/** Reads and writes the database. Each write is whole or not at all, and rejects if it fails. */
export class Store {
  readonly audit: AuditLog;
  readonly turns: TurnLog;
  readonly #database: Promise<Database>;
  readonly #tell: (news: StoreEvent) => void;
  readonly #damage: RecordRepairer;

  /** The database may still be opening. `onDamage` is told the kind of any record that is not as it was written. */
  constructor(
    database: Promise<Database>,
    tell: (news: StoreEvent) => void,
    onDamage: (what: string) => void,
  ) {
    this.#database = database;
    this.#tell = tell;
    this.#damage = new RecordRepairer(onDamage);
    this.audit = new AuditLog(database, this.#damage);
    this.turns = new TurnLog(database, this.#damage, () => tell({ type: 'turns' }));
  }

  async preferences(): Promise<Preferences> {
    const { store } = (await this.#database).transaction('preferences');
    const [keys, values] = await Promise.all([store.getAllKeys(), store.getAll()]);
    return this.#damage.preferences(
      Object.fromEntries(keys.map((key, index) => [key, values[index]])),
    );
  }

  async savePreferences(changes: Preferences): Promise<void> {
    await writeAtomically(this.#database, ['preferences'], (writing) => {
      for (const key of Object.keys(changes) as (keyof Preferences)[]) {
        ignoreRejection(writing.objectStore('preferences').put(changes[key], key));
      }
    });
    this.#tell({ type: 'preferences' });
  }

  async library(): Promise<Library> {
    const byOrder = (a: { order: number }, b: { order: number }): number => a.order - b.order;
    const database = await this.#database;
    const lists = await Promise.all(DEFINITION_KINDS.map((kind) => database.getAll(kind)));
    return buildLibrary(
      (kind) =>
        lists[DEFINITION_KINDS.indexOf(kind)]
          ?.map((entry) => this.#damage.entry(kind, entry))
          .sort(byOrder) ?? [],
    );
  }

  async saveEntries(entries: Partial<Library>): Promise<void> {
    await writeAtomically(this.#database, [...DEFINITION_KINDS], (writing) =>
      putEntries(writing, entries),
    );
    this.#tell({ type: 'library' });
  }

  /** Gives what was on the entry's shelves, which goes with it. */
  async deleteEntry(kind: keyof Library, key: string): Promise<BlobRecord[]> {
    const owners: BlobOwner[] = kind === 'tools' ? [`values ${key}`, `program ${key}`] : [];
    const shelved = await readShelves(this.#database, owners);
    await writeAtomically(this.#database, [kind, 'shelves'], (writing) => {
      ignoreRejection(writing.objectStore(kind).delete(key));
      for (const owner of owners)
        ignoreRejection(writing.objectStore('shelves').delete(keyRangeUnder(owner)));
    });
    this.#tell({ type: 'library' });
    return shelved;
  }

  readonly blobStore: OpenBlobStore = (owner) =>
    openStoredBlobs(this.#database, owner, () => this.#tell({ type: 'shelf', owner }));

  collection<T extends object>(name: string, contents?: CollectionSchema<T>): Collection<T> {
    return openCollection(
      this.#database,
      name,
      contents && ((stored, id) => this.#damage.collectionRecord(stored, id, contents)),
    );
  }

  async writeBatch(filings: readonly CollectionWrite[]): Promise<void> {
    await writeToCollections(this.#database, filings);
    this.#tell({ type: 'drawers' });
  }

  /** The chats that changed last, newest first. */
  async recentChats(count: number): Promise<Chat[]> {
    const chats: Chat[] = [];
    const { store } = (await this.#database).transaction('chats');
    let cursor = await store.index('updatedAt').openCursor(null, 'prev');
    while (cursor && chats.push(cursor.value) < count) cursor = await cursor.continue();
    // A chat whose time is damaged is in no index, and comes last.
    const missesSome = !cursor && chats.length < (await store.count());
    return missesSome ? this.allChats() : chats.map(this.#damage.chat);
  }

  /** Newest first. */
  async allChats(): Promise<Chat[]> {
    const chats = (await (await this.#database).getAll('chats')).map(this.#damage.chat);
    return chats.sort((a, b) => a.updatedAt - b.updatedAt).reverse();
  }

  async pinnedChats(): Promise<Chat[]> {
    return (await (await this.#database).getAllFromIndex('chats', 'pinnedAt')).map(
      this.#damage.chat,
    );
  }

  async draft(chat: string): Promise<Draft> {
    const parts = await (await this.#database).getAll('drafts', keyRangeUnder(chat));
    return Object.assign({}, ...parts.map((part) => this.#damage.draft(part))) as Draft;
  }

  saveDraft(chat: string, changes: Draft): Promise<void> {
    return writeAtomically(this.#database, ['drafts'], (writing) => {
      const drafts = writing.objectStore('drafts');
      for (const part of Object.keys(changes) as (keyof Draft)[]) {
        ignoreRejection(
          changes[part]?.length
            ? drafts.put({ [part]: changes[part] }, [chat, part])
            : drafts.delete([chat, part]),
        );
      }
      // Now, rather than when the page next has time, which a reload may not give it.
      writing.commit();
    });
  }

  async chat(id: string): Promise<Chat | undefined> {
    const stored = await (await this.#database).get('chats', id);
    return stored && this.#damage.chat(stored);
  }

  /** All of a chat's messages, or those from one position up to another. */
  async records(chat: string, from?: number, to?: number): Promise<MessageRecord[]> {
    const stored = await (await this.#database).getAll('messages', keyRangeUnder(chat, from, to));
    return this.#damage.records(stored, !from);
  }

  /** The messages at a chat's last positions, so that it opens as fast however long it is. */
  async lastRecords(chat: string, positions: number): Promise<MessageRecord[]> {
    const { store } = (await this.#database).transaction('messages');
    const last = await store.openKeyCursor(keyRangeUnder(chat), 'prev');
    const from = Math.max(0, (last?.key[1] ?? 0) + 1 - positions);
    return this.#damage.records(await store.getAll(keyRangeUnder(chat, from)), !from);
  }

  /** `undefined` if there is no such chat. */
  async messages(chat: string): Promise<Message[] | undefined> {
    if (!(await this.chat(chat))) return undefined;
    return (await this.records(chat)).map(({ message }) => message);
  }

  /**
   * Lays `changes` over the stored chat, so that they undo nothing that another tab has done. If
   * there is no stored chat, because it is new or another tab deleted it, `whole` is written.
   */
  async saveChat(
    id: string,
    changes: Partial<Chat>,
    changed: MessageRecord[],
    whole: () => { chat: Chat; records: MessageRecord[] },
  ): Promise<void> {
    const saved = await writeAtomically(this.#database, ['chats', 'messages'], async (writing) => {
      const stored = await writing.objectStore('chats').get(id);
      const saved = stored
        ? { chat: { ...this.#damage.chat(stored), ...changes }, records: changed }
        : whole();
      putChat(writing, saved.chat, saved.records);
      return saved;
    });
    this.#tell({ type: 'chat', ...saved });
  }

  /** Gives a function that brings the chat back, if there was one. */
  async deleteChat(id: string): Promise<(() => Promise<void>) | undefined> {
    const [chat, records, draft, blobs] = await Promise.all([
      this.chat(id),
      this.records(id),
      this.draft(id),
      readShelves(this.#database, [`files ${id}`]),
    ]);
    await writeAtomically(this.#database, ['chats', 'messages', 'drafts', 'shelves'], (writing) => {
      ignoreRejection(writing.objectStore('shelves').delete(keyRangeUnder(`files ${id}`)));
      ignoreRejection(writing.objectStore('chats').delete(id));
      ignoreRejection(writing.objectStore('messages').delete(keyRangeUnder(id)));
      ignoreRejection(writing.objectStore('drafts').delete(keyRangeUnder(id)));
    });
    const restoreTurns = await this.turns.removeChat(id);
    this.#tell({ type: 'chat-deleted', id });
    if (!chat) return undefined;
    return async () => {
      await this.saveChat(id, {}, records, () => ({ chat, records }));
      await this.saveDraft(id, draft);
      await this.add({ blobs });
      await restoreTurns();
    };
  }

  /** It replaces no chat: one whose id is in use fails the write. So does `signal`, until the write is committed. */
  async add(
    { chats = [], blobs = [], ...entries }: Partial<RecordBatch>,
    { signal, onProgress }: Watch = {},
  ): Promise<void> {
    await writeAtomically(
      this.#database,
      ['chats', 'messages', 'shelves', ...DEFINITION_KINDS],
      async (writing) => {
        signal?.throwIfAborted();
        signal?.addEventListener('abort', () =>
          ignoreRejection(Promise.resolve().then(() => writing.abort())),
        );
        putEntries(writing, entries);
        for (const record of blobs) ignoreRejection(writing.objectStore('shelves').put(record));
        const total = chats.reduce((sum, { messages }) => sum + messages.length, 0);
        let written = 0;
        for (const { chat, messages } of chats) {
          ignoreRejection(writing.objectStore('chats').add(chat));
          for (const [position, message] of messages.entries()) {
            const request = writing
              .objectStore('messages')
              .put({ chat: chat.id, position, message });
            if (++written % BATCH > 0) ignoreRejection(request);
            else await request.then(() => onProgress?.(written / total));
          }
        }
      },
    );
    this.#tell({ type: 'imported' });
  }
}

function putEntries(writing: WriteTransaction, entries: Partial<Library>): void {
  for (const kind of DEFINITION_KINDS)
    for (const entry of entries[kind] ?? []) ignoreRejection(writing.objectStore(kind).put(entry));
}

function putChat(writing: WriteTransaction, chat: Chat, records: MessageRecord[]): void {
  ignoreRejection(writing.objectStore('chats').put(chat));
  for (const record of records) ignoreRejection(writing.objectStore('messages').put(record));
}

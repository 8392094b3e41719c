import {
  openDB,
  type DBSchema,
  type IDBPDatabase,
  type IDBPTransaction,
  type StoreNames,
} from 'idb';
import type { Message } from '../agent/message';
import type { Policy } from '../policy/policy';
import type { Tool } from '../tools/tool';
import type { Chat } from '../workbench/chat';
import type { Entry } from '../workbench/library';
import type { ModelPreferences } from '../workbench/model-choice';

export interface MessageRecord {
  chat: string;
  /** Greater than its parent's, so a chat reads back in order, and can be read from its end. */
  position: number;
  message: Message;
}

/** What belongs to this browser. None of it is exported, and no import changes it. */
export interface Preferences {
  server?: { address: string; token?: string };
  models?: ModelPreferences;
  /** The simulator stands in while no server answers. */
  demo?: boolean;
  /** The starter tools have been added once, and do not come back when deleted. */
  started?: true;
}

interface Schema extends DBSchema {
  chats: { key: string; value: Chat; indexes: { updatedAt: number } };
  messages: { key: [string, number, string]; value: MessageRecord };
  tools: { key: string; value: Entry<Tool> };
  policies: { key: string; value: Entry<Policy> };
  preferences: { key: keyof Preferences; value: Preferences[keyof Preferences] };
}

export type Database = IDBPDatabase<Schema>;
export type StoreName = StoreNames<Schema>;
export type Writing = IDBPTransaction<Schema, StoreName[], 'readwrite'>;
type Upgrade = IDBPTransaction<Schema, StoreName[], 'versionchange'>;

/** The database's version is the number of these that it has had. One that is released never changes. */
const MIGRATIONS: ((database: Database, upgrade: Upgrade) => void)[] = [
  (database) => {
    database.createObjectStore('chats', { keyPath: 'id' }).createIndex('updatedAt', 'updatedAt');
    // Two tabs can take the same position. The id keeps their messages apart.
    database.createObjectStore('messages', { keyPath: ['chat', 'position', 'message.id'] });
    database.createObjectStore('tools', { keyPath: 'key' });
    database.createObjectStore('policies', { keyPath: 'key' });
    database.createObjectStore('preferences');
  },
];

/** `onOutdated` is called when a newer Paddock in another tab has taken the database over. */
export async function openDatabase(name: string, onOutdated: () => void): Promise<Database> {
  const database = await openDB<Schema>(name, MIGRATIONS.length, {
    upgrade(database, from, _to, upgrade) {
      for (const migrate of MIGRATIONS.slice(from)) migrate(database, upgrade);
    },
    blocking() {
      database.close();
      onOutdated();
    },
  });
  return database;
}

/** The keys of a chat's messages. A list sorts after any number. */
export function rangeOf(chat: string): IDBKeyRange {
  return IDBKeyRange.bound([chat], [chat, []]);
}

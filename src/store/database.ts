import {
  openDB,
  type DBSchema,
  type IDBPDatabase,
  type IDBPTransaction,
  type StoreNames,
} from 'idb';
import type { Message } from '../agent';
import type { DraftAttachment } from '../exchange/attachment';
import type { NamedServer } from '../models/server/server';
import type { GgufInfo } from '../models/tab/gguf';
import type { AuditRecord } from '../policy/audit';
import type { Policy } from '../policy/policy';
import type { Agent, Scenario } from '../scenarios/scenario';
import type { TelemetrySettings } from '../telemetry/settings';
import type { TurnSummary } from '../telemetry/summary';
import type { Trace } from '../telemetry/trace';
import type { HttpServer } from '../tools/mcp/config';
import type { SavedSignIn } from '../tools/mcp/oauth';
import type { Secret } from '../tools/secrets';
import type { VoiceSettings } from '../voice/settings';
import type { BlobRecord } from '../workbench/library/blobs';
import type { Chat } from '../workbench/library/chat';
import type { Entry, ToolEntry } from '../workbench/library/library';
import type { ModelPreferences } from '../workbench/turn/model-choice';
import type { StepExchange } from '../workbench/turn/recorder';

export interface MessageRecord {
  chat: string;
  /**
   * A message's position is greater than its parent's, so a chat can be read in order, or from its
   * end.
   */
  position: number;
  message: Message;
}

/** In a browser that cannot store a Blob, the record holds the Blob's bytes. */
export interface StoredBlobRecord extends Omit<BlobRecord, 'blob'> {
  blob: Blob | { bytes: ArrayBuffer; type: string };
}

/** The filters of one group of chats, one after another. `search-index.ts` explains them. */
export interface SearchShard {
  chats: string[];
  /** Where each chat's filter ends in `bits`. */
  ends: number[];
  bits: Uint8Array;
}

export interface StoredSummary extends TurnSummary {
  /** The length of the turn's exchanges in characters, or 0 once they have been pruned. */
  wireLength: number;
  /** The turn's time, present only until its trace is exported. */
  unsentAt?: number;
}

/** What is in a chat's composer. */
export interface Draft {
  text?: string;
  files?: DraftAttachment[];
}

/** The settings of this browser. They are never exported, and no import changes them. */
export interface Preferences {
  server?: { address: string; token?: string };
  /** Model servers in addition to the main `server`. */
  servers?: NamedServer[];
  tabModels?: GgufInfo[];
  voice?: VoiceSettings;
  models?: ModelPreferences;
  secrets?: Secret[];
  /** The model of the main server with which documents are also searched by meaning. */
  embeddingModel?: string;
  mcpServers?: HttpServer[];
  /** By the address of the MCP server. */
  mcpSignIns?: Record<string, SavedSignIn>;
  telemetry?: TelemetrySettings;
  /** The servers that policies may send to. */
  policyServers?: string[];
  /** The simulator stands in while no server answers. */
  demo?: boolean;
  hidesEvictionWarning?: true;
  /** The starter tools have been added once, and do not come back when deleted. */
  started?: true;
}

export interface DatabaseSchema extends DBSchema {
  chats: { key: string; value: Chat; indexes: { updatedAt: number; pinnedAt: number } };
  /** A draft's text and files are separate records, so that a keystroke does not rewrite the files. */
  drafts: { key: [chat: string, part: keyof Draft]; value: Draft };
  messages: { key: [string, number, string]; value: MessageRecord };
  tools: { key: string; value: ToolEntry };
  /** The blob stores: the files of chats, and the values and programs of tools. */
  shelves: { key: [owner: string, name: string]; value: StoredBlobRecord };
  policies: { key: string; value: Entry<Policy> };
  agents: { key: string; value: Entry<Agent> };
  scenarios: { key: string; value: Entry<Scenario> };
  /**
   * `turns`, `traces` and `exchanges` each have one record per traced turn, under the id of its
   * trace.
   */
  turns: {
    key: string;
    value: StoredSummary;
    indexes: { at: number; chat: string; unsentAt: number };
  };
  traces: { key: string; value: Trace };
  exchanges: { key: string; value: StepExchange[] };
  /** The key-value collections, such as evals and model files. */
  drawers: { key: [collection: string, id: string]; value: unknown };
  searchShards: { key: number; value: SearchShard };
  /** The ids of the chats that have changed since their filters were made. */
  unindexed: { key: string; value: true };
  audit: { key: number; value: AuditRecord };
  preferences: { key: keyof Preferences; value: Preferences[keyof Preferences] };
}

/** The name of the database, and of the channel on which tabs announce their writes. */
export const DATABASE_NAME = 'paddock';

export type Database = IDBPDatabase<DatabaseSchema>;
export type StoreName = StoreNames<DatabaseSchema>;
type Upgrade = IDBPTransaction<DatabaseSchema, StoreName[], 'versionchange'>;

/**
 * The database's version is the number of migrations that it has had. A released migration must
 * never change.
 */
const MIGRATIONS: ((database: Database, upgrade: Upgrade) => void)[] = [
  (database) => {
    const chats = database.createObjectStore('chats', { keyPath: 'id' });
    chats.createIndex('updatedAt', 'updatedAt');
    chats.createIndex('pinnedAt', 'pinnedAt');
    database.createObjectStore('drafts');
    // Two tabs can take the same position. The id keeps their messages apart.
    database.createObjectStore('messages', { keyPath: ['chat', 'position', 'message.id'] });
    database.createObjectStore('tools', { keyPath: 'key' });
    database.createObjectStore('policies', { keyPath: 'key' });
    database.createObjectStore('shelves', { keyPath: ['owner', 'name'] });
    database.createObjectStore('preferences');
  },
  (database) => void database.createObjectStore('audit', { autoIncrement: true }),
  (database) => {
    const turns = database.createObjectStore('turns', { keyPath: 'id' });
    for (const index of ['at', 'chat', 'unsentAt'] as const) turns.createIndex(index, index);
    database.createObjectStore('traces', { keyPath: 'id' });
    database.createObjectStore('exchanges');
  },
  (database) => {
    database.createObjectStore('agents', { keyPath: 'key' });
    database.createObjectStore('scenarios', { keyPath: 'key' });
  },
  (database) => void database.createObjectStore('drawers'),
  (database, upgrade) => {
    database.createObjectStore('searchShards');
    const unindexed = database.createObjectStore('unindexed');
    // If a request fails, the upgrade is aborted, and opening the database reports the error.
    upgrade
      .objectStore('chats')
      .getAllKeys()
      .then((ids) => Promise.all(ids.map((id) => unindexed.put(true, id))))
      .catch(() => undefined);
  },
];

/** `onOutdated` is called when a newer Paddock in another tab has taken the database over. */
export async function openDatabase(name: string, onOutdated: () => void): Promise<Database> {
  const database = await openDB<DatabaseSchema>(name, MIGRATIONS.length, {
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

/**
 * The compound keys that begin with `prefix`, optionally from one position up to another. The
 * upper bound `[]` works because IndexedDB sorts an array after every number and string.
 */
export function keyRangeUnder(prefix: string, from = 0, to?: number): IDBKeyRange {
  return IDBKeyRange.bound([prefix, from], [prefix, to ?? []], false, true);
}

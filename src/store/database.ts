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
import type { McpServer } from '../tools/mcp/clients';
import type { Secret } from '../tools/secrets';
import type { VoiceSettings } from '../voice/settings';
import type { BlobRecord } from '../workbench/library/blobs';
import type { Chat } from '../workbench/library/chat';
import type { Entry, ToolEntry } from '../workbench/library/library';
import type { ModelPreferences } from '../workbench/turn/model-choice';
import type { StepExchange } from '../workbench/turn/recorder';

export interface MessageRecord {
  chat: string;
  /** Greater than its parent's, so a chat reads back in order, and can be read from its end. */
  position: number;
  message: Message;
}

export interface StoredSummary extends TurnSummary {
  /** The length of its exchanges, while those are kept. */
  wireLength: number;
  /** Its time, while it is yet to be exported. */
  unsentAt?: number;
}

/** What is in a chat's composer. */
export interface Draft {
  text?: string;
  files?: DraftAttachment[];
}

/** What belongs to this browser. None of it is exported, and no import changes it. */
export interface Preferences {
  server?: { address: string; token?: string };
  /** Those beside that one. */
  servers?: NamedServer[];
  tabModels?: GgufInfo[];
  voice?: VoiceSettings;
  models?: ModelPreferences;
  secrets?: Secret[];
  mcpServers?: McpServer[];
  telemetry?: TelemetrySettings;
  /** The servers that policies may send to. */
  policyServers?: string[];
  /** The simulator stands in while no server answers. */
  demo?: boolean;
  /** The starter tools have been added once, and do not come back when deleted. */
  started?: true;
}

export interface DatabaseSchema extends DBSchema {
  chats: { key: string; value: Chat; indexes: { updatedAt: number; pinnedAt: number } };
  /** The parts are apart, so that a keystroke does not write the files again. */
  drafts: { key: [chat: string, part: keyof Draft]; value: Draft };
  messages: { key: [string, number, string]; value: MessageRecord };
  tools: { key: string; value: ToolEntry };
  shelves: { key: [owner: string, name: string]; value: BlobRecord };
  policies: { key: string; value: Entry<Policy> };
  agents: { key: string; value: Entry<Agent> };
  scenarios: { key: string; value: Entry<Scenario> };
  /** These three have one record for each traced turn, under the id of its trace. */
  turns: {
    key: string;
    value: StoredSummary;
    indexes: { at: number; chat: string; unsentAt: number };
  };
  traces: { key: string; value: Trace };
  exchanges: { key: string; value: StepExchange[] };
  drawers: { key: [drawer: string, id: string]; value: unknown };
  audit: { key: number; value: AuditRecord };
  preferences: { key: keyof Preferences; value: Preferences[keyof Preferences] };
}

/** Of the app's database, and of the channel on which its tabs tell each other of writes. */
export const DATABASE_NAME = 'paddock';

export type Database = IDBPDatabase<DatabaseSchema>;
export type StoreName = StoreNames<DatabaseSchema>;
type Upgrade = IDBPTransaction<DatabaseSchema, StoreName[], 'versionchange'>;

/** The database's version is the number of these that it has had. One that is released never changes. */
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

/** The keys of a chat or a shelf, or those from one position up to another. A list sorts after any number or text. */
export function keyRangeUnder(chat: string, from = 0, to?: number): IDBKeyRange {
  return IDBKeyRange.bound([chat, from], [chat, to ?? []], false, true);
}

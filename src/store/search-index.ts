/**
 * Rules out the chats that cannot match a search, so that they need not be read. Each chat has a Bloom
 * filter of its runs of three characters. A filter may let a chat through in vain, and never hides one.
 * A write only marks its chat as unindexed, and such a chat is always read.
 */
import type { Message } from '../agent';
import type { Chat } from '../workbench/library/chat';
import { keyRangeUnder, type Database, type SearchShard } from './database';
import type { RecordRepairer } from './repair';
import { ignoreRejection, writeAtomically, type WriteTransaction } from './write';

/** The filters are kept in a few large records, because reading 10,000 small ones is slow. */
const SHARD_COUNT = 32;
const MAX_FILTER_BYTES = 8192;
/** A filter is halved for as long as no more than this part of its bits would be set. */
const MAX_DENSITY = 0.45;
const CHATS_PER_UPDATE = 50;

export function collectText(message: Message): string {
  const files = message.role === 'user' ? (message.attachments ?? []) : [];
  const replyTexts =
    message.role === 'assistant'
      ? [
          message.thinking,
          message.calls && JSON.stringify(message.calls.map((call) => [call.name, call.arguments])),
        ]
      : [];
  return [
    message.content,
    ...replyTexts,
    ...files.flatMap((file) => [file.name, 'text' in file && file.text]),
  ]
    .filter(Boolean)
    .join('\n');
}

/** Calls `visit` with two hashes of each run of three characters, whatever their case and accents. */
function forEachHash(text: string, visit: (hash: number) => void): void {
  const folded = text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase().toUpperCase();
  for (let index = 2; index < folded.length; index++) {
    let hash = Math.imul(folded.charCodeAt(index - 2), 0x9e3779b1);
    hash = Math.imul(hash ^ (hash >>> 15) ^ folded.charCodeAt(index - 1), 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 13) ^ folded.charCodeAt(index), 0xc2b2ae35);
    hash = Math.imul(hash ^ (hash >>> 16), 0x27d4eb2f);
    visit(hash >>> 16);
    visit((hash ^ (hash >>> 15)) & 0xffff);
  }
}

export function buildFilter({ title }: Chat, messages: readonly Message[]): Uint8Array {
  const seen = new Uint8Array(MAX_FILTER_BYTES * 8);
  const hashes: number[] = [];
  for (const text of [title, ...messages.map(collectText)])
    forEachHash(text, (hash) => {
      if (!seen[hash]) hashes.push(hash);
      seen[hash] = 1;
    });
  let size = MAX_FILTER_BYTES;
  while (size > 1 && 1 - Math.exp(-hashes.length / (size * 4)) <= MAX_DENSITY) size /= 2;
  const filter = new Uint8Array(size);
  for (const hash of hashes) {
    const at = (hash >>> 3) % size;
    filter[at] = (filter[at] ?? 0) | (1 << (hash & 7));
  }
  return filter;
}

const findShard = (id: string): number =>
  Array.from(id).reduce((sum, character) => (sum * 31 + character.charCodeAt(0)) % 1009, 0) %
  SHARD_COUNT;

function isIntact(stored: unknown): stored is SearchShard {
  const { chats, ends, bits } = (stored ?? {}) as Partial<SearchShard>;
  return (
    Array.isArray(chats) &&
    Array.isArray(ends) &&
    bits instanceof Uint8Array &&
    chats.length === ends.length &&
    (ends.at(-1) ?? 0) === bits.length &&
    chats.every((id, index) => typeof id === 'string' && Number.isInteger(ends[index]))
  );
}

/** Replaces the filters of chats. A chat without a filter has been deleted. */
export async function putFilters(
  transaction: WriteTransaction,
  changed: ReadonlyMap<string, Uint8Array | undefined>,
): Promise<void> {
  const store = transaction.objectStore('searchShards');
  const shardOf = new Map([...changed.keys()].map((id) => [id, findShard(id)]));
  for (const key of new Set(shardOf.values())) {
    const stored: unknown = await store.get(key);
    const filters = new Map<string, Uint8Array>();
    if (isIntact(stored))
      for (const [index, id] of stored.chats.entries())
        filters.set(id, stored.bits.subarray(stored.ends[index - 1] ?? 0, stored.ends[index]));
    else if (stored !== undefined) await markShardUnindexed(transaction, key);
    for (const [id, filter] of changed) {
      if (shardOf.get(id) !== key) continue;
      if (filter) filters.set(id, filter);
      else filters.delete(id);
    }
    ignoreRejection(store.put(joinFilters(filters), key));
  }
}

async function markShardUnindexed(transaction: WriteTransaction, key: number): Promise<void> {
  for (const id of await transaction.objectStore('chats').getAllKeys())
    if (findShard(id) === key) ignoreRejection(transaction.objectStore('unindexed').put(true, id));
}

function joinFilters(filters: ReadonlyMap<string, Uint8Array>): SearchShard {
  let length = 0;
  const ends = [...filters.values()].map((filter) => (length += filter.length));
  const bits = new Uint8Array(length);
  for (const [index, filter] of [...filters.values()].entries())
    bits.set(filter, ends[index - 1] ?? 0);
  return { chats: [...filters.keys()], ends, bits };
}

export class SearchIndex {
  readonly #database: Promise<Database>;
  readonly #repairer: RecordRepairer;

  constructor(database: Promise<Database>, repairer: RecordRepairer) {
    this.#database = database;
    this.#repairer = repairer;
  }

  /** The ids of the chats that may match. Gives nothing if the index is damaged, and so any chat may. */
  async findCandidates(query: string): Promise<Set<string> | undefined> {
    const hashes: number[] = [];
    for (const word of query.split(/[\s"]+/)) forEachHash(word, (hash) => hashes.push(hash));
    const transaction = (await this.#database).transaction(['searchShards', 'unindexed']);
    const [shards, unindexed] = await Promise.all([
      transaction.objectStore('searchShards').getAll(),
      transaction.objectStore('unindexed').getAllKeys(),
    ]);
    if (!shards.every(isIntact)) return undefined;
    const candidates = new Set(unindexed);
    for (const { chats, ends, bits } of shards)
      for (const [index, id] of chats.entries()) {
        const start = ends[index - 1] ?? 0;
        const size = (ends[index] ?? 0) - start;
        if (hashes.every((hash) => (bits[start + ((hash >>> 3) % size)] ?? 0) & (1 << (hash & 7))))
          candidates.add(id);
      }
    return candidates;
  }

  /** Indexes the chats that have changed or been deleted, a few at a time, so that no other write waits long. */
  async update(): Promise<void> {
    const database = await this.#database;
    const [changed, stored, shards] = await Promise.all([
      database.getAllKeys('unindexed'),
      database.getAllKeys('chats'),
      database.getAll('searchShards'),
    ]);
    // A deletion marks nothing, because it must work when the storage is full.
    const existing = new Set(stored);
    const deleted = shards
      .filter(isIntact)
      .flatMap(({ chats }) => chats.filter((id) => !existing.has(id)));
    const ids = [...new Set([...changed, ...deleted])];
    ids.sort((a, b) => findShard(a) - findShard(b));
    for (let start = 0; start < ids.length; start += CHATS_PER_UPDATE)
      await writeAtomically(
        this.#database,
        ['chats', 'messages', 'searchShards', 'unindexed'],
        async (transaction) => {
          const filters = new Map<string, Uint8Array | undefined>();
          for (const id of ids.slice(start, start + CHATS_PER_UPDATE)) {
            const [chat, records] = await Promise.all([
              transaction.objectStore('chats').get(id),
              transaction.objectStore('messages').getAll(keyRangeUnder(id)),
            ]);
            const messages = this.#repairer.records(records, true).map(({ message }) => message);
            filters.set(id, chat && buildFilter(this.#repairer.chat(chat), messages));
            ignoreRejection(transaction.objectStore('unindexed').delete(id));
          }
          await putFilters(transaction, filters);
        },
      );
  }
}

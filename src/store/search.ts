import type { Chat } from '../workbench/library/chat';
import { collectText } from './search-index';
import type { Store } from './store';

export interface SearchHit {
  chat: Chat;
  /** The id of the matching message. It is absent if only the title matches. */
  message?: string;
  /** The first word found, with the text before and after it. */
  excerpt?: [string, string, string];
}

const CHATS_PER_BATCH = 25;
/** For more chats than this, one read of all of them is faster. */
const MAX_SINGLE_READS = 300;
const EXCERPT_CHARS_BEFORE = 30;
const EXCERPT_CHARS_AFTER = 120;

/** A pattern for each word, or each phrase in quotes. Case and accents are ignored. */
function parseQuery(query: string): RegExp[] {
  const terms =
    query
      .normalize('NFD')
      .replace(/\p{M}/gu, '')
      .match(/"[^"]+"|[^\s"]+/g) ?? [];
  return terms.map((term) => {
    const characters = Array.from(term.replaceAll('"', ''), (character) =>
      character.replace(/[$()*+.?[\\\]^{|}]/, '\\$&').replace(/\s/, '\\s+'),
    );
    return new RegExp(`${characters.join('\\p{M}*')}\\p{M}*`, 'iu');
  });
}

function findExcerpt(original: string, patterns: RegExp[]): SearchHit['excerpt'] {
  const text = original.normalize('NFD');
  const found = patterns.every((pattern) => pattern.test(text)) && patterns[0]?.exec(text);
  if (!found) return undefined;
  const start = found.index;
  const end = start + found[0].length;
  const before =
    (start > EXCERPT_CHARS_BEFORE ? '…' : '') +
    text.slice(Math.max(0, start - EXCERPT_CHARS_BEFORE), start);
  return [
    before.normalize(),
    found[0].normalize(),
    text.slice(end, end + EXCERPT_CHARS_AFTER).normalize(),
  ];
}

/**
 * Finds the chats with a title or a message, on any branch, that holds every word of a query. It
 * reads the chats that the index cannot rule out, newest first, and finds parts of words and text
 * without spaces too.
 */
export async function* searchChats(
  store: Store,
  query: string,
  signal: AbortSignal,
): AsyncGenerator<SearchHit, void> {
  const patterns = parseQuery(query);
  if (patterns.length === 0) return;

  async function searchChat(chat: Chat): Promise<SearchHit | undefined> {
    for (const { message } of (await store.records(chat.id)).reverse()) {
      const excerpt = findExcerpt(collectText(message), patterns);
      if (excerpt) return { chat, message: message.id, excerpt };
    }
    return findExcerpt(chat.title, patterns) && { chat };
  }

  const index = await store.openSearchIndex();
  const chats = await readChats(store, await index.findCandidates(query));
  for (let start = 0; start < chats.length && !signal.aborted; start += CHATS_PER_BATCH) {
    const hits = await Promise.all(chats.slice(start, start + CHATS_PER_BATCH).map(searchChat));
    yield* hits.filter((hit) => hit !== undefined);
  }
}

/** Newest first. Without `ids`, all chats are read. */
async function readChats(store: Store, ids: ReadonlySet<string> | undefined): Promise<Chat[]> {
  if (!ids || ids.size > MAX_SINGLE_READS)
    return (await store.allChats()).filter(({ id }) => ids?.has(id) ?? true);
  const chats = await Promise.all([...ids].sort().map((id) => store.chat(id)));
  return chats
    .filter((chat) => chat !== undefined)
    .sort((a, b) => a.updatedAt - b.updatedAt)
    .reverse();
}

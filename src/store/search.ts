import type { Message } from '../agent';
import type { Chat } from '../workbench/library/chat';
import type { Store } from './store';

export interface SearchHit {
  chat: Chat;
  /** The message that matches. Absent when it is the title. */
  message?: string;
  /** The first word found, with the text before and after it. */
  excerpt?: [string, string, string];
}

const CHATS_AT_ONCE = 25;
const BEFORE = 30;
const AFTER = 120;

/** A pattern for each word, or each phrase in quotes. Case and accents do not count. */
function patternsOf(query: string): RegExp[] {
  const terms =
    query
      .normalize('NFD')
      .replace(/\p{M}/gu, '')
      .match(/"[^"]+"|[^\s"]+/g) ?? [];
  return terms.map((term) => {
    const characters = Array.from(term.replaceAll('"', ''), (one) =>
      one.replace(/[$()*+.?[\\\]^{|}]/, '\\$&').replace(/\s/, '\\s+'),
    );
    return new RegExp(`${characters.join('\\p{M}*')}\\p{M}*`, 'iu');
  });
}

function excerptOf(given: string, patterns: RegExp[]): SearchHit['excerpt'] {
  const text = given.normalize('NFD');
  const found = patterns.every((pattern) => pattern.test(text)) && patterns[0]?.exec(text);
  if (!found) return undefined;
  const [start, end] = [found.index, found.index + found[0].length];
  const before = (start > BEFORE ? '…' : '') + text.slice(Math.max(0, start - BEFORE), start);
  return [before.normalize(), found[0].normalize(), text.slice(end, end + AFTER).normalize()];
}

function textOf(message: Message): string {
  const files = message.role === 'user' ? (message.attachments ?? []) : [];
  const steps =
    message.role === 'assistant'
      ? [
          message.thinking,
          message.calls && JSON.stringify(message.calls.map((call) => [call.name, call.arguments])),
        ]
      : [];
  return [
    message.content,
    ...steps,
    ...files.flatMap((file) => [file.name, 'text' in file && file.text]),
  ]
    .filter(Boolean)
    .join('\n');
}

/**
 * Finds the chats with a title or a message, on any branch, that holds every word of a query. It
 * reads the newest chats first and keeps no index, so there is none to build, hold or go stale,
 * and it finds parts of words and text without spaces.
 */
export async function* searchChats(
  store: Store,
  query: string,
  signal: AbortSignal,
): AsyncGenerator<SearchHit, void> {
  const patterns = patternsOf(query);
  if (patterns.length === 0) return;

  async function hitIn(chat: Chat): Promise<SearchHit | undefined> {
    for (const { message } of (await store.records(chat.id)).reverse()) {
      const excerpt = excerptOf(textOf(message), patterns);
      if (excerpt) return { chat, message: message.id, excerpt };
    }
    return excerptOf(chat.title, patterns) && { chat };
  }

  const chats = await store.allChats();
  for (let at = 0; at < chats.length && !signal.aborted; at += CHATS_AT_ONCE) {
    const hits = await Promise.all(chats.slice(at, at + CHATS_AT_ONCE).map(hitIn));
    yield* hits.filter((hit) => hit !== undefined);
  }
}

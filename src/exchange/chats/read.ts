import { makeTitle } from '../../agent';
import type { Result } from '../../formats/result';
import { EMPTY_BUNDLE, type Bundle, type SharedConversation } from '../paddock/bundle';
import { ImportedAttachments } from './attachments';
import { chatGpt } from './chatgpt';
import type { AssetResolver } from './foreign';
import { hollama } from './hollama';
import { libreChat } from './librechat';
import { llamaCpp } from './llama-cpp';
import { openWebUi } from './open-webui';
import { plainMessages } from './plain';
import { groupIntoConversations, type JsonEntry } from './records';
import { buildConversation } from './tree';
import { asObject, firstText } from './values';

/** Most of them have `messages`, so the least particular come last. */
const FORMATS = [chatGpt, openWebUi, llamaCpp, libreChat, hollama, plainMessages];

export interface ReadChatsOptions {
  assets?: AssetResolver;
  /** Is given the share that is done, from 0 to 1. */
  onProgress?: (done: number) => void;
}

/** Reads another program's conversations. One that is faulty is left out, with a note. There is nothing if none is there. */
export function readChats(
  entries: Iterable<JsonEntry>,
  { assets = () => undefined, onProgress }: ReadChatsOptions,
): Result<Bundle> | undefined {
  const conversations: SharedConversation[] = [];
  const [lost, trimmed]: [string[], string[]] = [[], []];
  let isExport = false;
  const nameOf = (title: string | undefined, place: string): string =>
    title?.trim() ? `“${makeTitle(title)}”` : place;

  for (const entry of groupIntoConversations(entries)) {
    onProgress?.(entry.done);
    const record = asObject(entry.ok ? entry.value : null);
    const format = record.format !== 'paddock' && FORMATS.find(({ matches }) => matches(record));
    if (!format) {
      const cause = entry.ok
        ? 'It is not a conversation in a known format.'
        : entry.message.replace(/\s+/g, ' ');
      lost.push(`${nameOf(firstText(record.title), entry.location)} is left out: ${cause}`);
      continue;
    }
    isExport = true;
    const chat = format.read(record, assets);
    const enclosures = new ImportedAttachments();
    const read = buildConversation(chat, format.name, enclosures);
    if (!read.ok) {
      lost.push(`${nameOf(chat.title, entry.location)} is left out: ${read.message}`);
      continue;
    }
    conversations.push(read.value);
    const { title, messages } = read.value;
    const name = nameOf(title ?? messages.find(({ role }) => role === 'user')?.content, 'a chat');
    const { leftOut } = enclosures;
    if (leftOut.length > 0) trimmed.push(`Left out of ${name}: ${leftOut.join('; ')}.`);
  }
  if (!isExport) return undefined;
  return conversations.length > 0
    ? { ok: true, value: { ...EMPTY_BUNDLE, conversations, notes: [...lost, ...trimmed] } }
    : { ok: false, message: lost.slice(0, 5).join(' ') };
}

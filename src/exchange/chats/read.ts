import { makeTitle } from '../../agent';
import type { Result } from '../../formats/result';
import { EMPTY_BUNDLE, type Bundle, type SharedConversation } from '../paddock/bundle';
import { ImportedAttachments } from './attachments';
import { chatGpt } from './chatgpt';
import { claude } from './claude';
import type { AssetResolver } from './foreign';
import { hollama } from './hollama';
import { jan } from './jan';
import { libreChat } from './librechat';
import { llamaCpp } from './llama-cpp';
import { lmStudio } from './lm-studio';
import { openWebUi } from './open-webui';
import { pageAssist } from './page-assist';
import { plainMessages } from './plain';
import { groupIntoConversations, type JsonEntry } from './records';
import { shareGpt } from './sharegpt';
import { buildConversation } from './tree';
import { asObject, firstText } from './values';

/**
 * The first matching format is used. Most formats have `messages`, so the least specific come
 * last.
 */
const FORMATS = [
  chatGpt,
  claude,
  pageAssist,
  openWebUi,
  llamaCpp,
  libreChat,
  lmStudio,
  jan,
  shareGpt,
  hollama,
  plainMessages,
];

export interface ReadChatsOptions {
  assets?: AssetResolver;
  /** Called with the share that is done, from 0 to 1. */
  onProgress?: (done: number) => void;
}

/**
 * Reads another program's conversations. An invalid one is left out, with a note. Returns nothing
 * if no entry is in a known format.
 */
export function readChats(
  entries: Iterable<JsonEntry>,
  { assets = () => undefined, onProgress }: ReadChatsOptions,
): Result<Bundle> | undefined {
  const conversations: SharedConversation[] = [];
  const skippedNotes: string[] = [];
  const partialNotes: string[] = [];
  let isExport = false;
  const describeChat = (title: string | undefined, fallback: string): string =>
    title?.trim() ? `“${makeTitle(title)}”` : fallback;

  for (const entry of groupIntoConversations(entries)) {
    onProgress?.(entry.done);
    const record = asObject(entry.ok ? entry.value : null);
    const format = record.format !== 'paddock' && FORMATS.find(({ matches }) => matches(record));
    if (!format) {
      const cause = entry.ok
        ? 'It is not a conversation in a known format.'
        : entry.message.replace(/\s+/g, ' ');
      skippedNotes.push(
        `${describeChat(firstText(record.title), entry.location)} is left out: ${cause}`,
      );
      continue;
    }
    isExport = true;
    const chat = format.read(record, assets);
    const attachments = new ImportedAttachments();
    const read = buildConversation(chat, format.name, attachments);
    if (!read.ok) {
      skippedNotes.push(`${describeChat(chat.title, entry.location)} is left out: ${read.message}`);
      continue;
    }
    conversations.push(read.value);
    const { title, messages } = read.value;
    const name = describeChat(
      title ?? messages.find(({ role }) => role === 'user')?.content,
      'a chat',
    );
    const { leftOut } = attachments;
    if (leftOut.length > 0) partialNotes.push(`Left out of ${name}: ${leftOut.join('; ')}.`);
  }
  if (!isExport) return undefined;
  return conversations.length > 0
    ? {
        ok: true,
        value: { ...EMPTY_BUNDLE, conversations, notes: [...skippedNotes, ...partialNotes] },
      }
    : { ok: false, message: skippedNotes.slice(0, 5).join(' ') };
}

import type { Chat } from '../workbench/library/chat';
import {
  keyRangeUnder,
  type Draft,
  type MessageRecord,
  type StoredBlobRecord,
  type StoreName,
} from './database';
import { removeChatTurns, restoreTurns, TURN_STORES, type RemovedTurn } from './turn-log';
import { ignoreRejection, type WriteTransaction } from './write';

/** Every object store that holds a part of a chat. */
export const CHAT_STORES: StoreName[] = [
  'chats',
  'messages',
  'drafts',
  'shelves',
  'unindexed',
  ...TURN_STORES,
];

/** All the records of a deleted chat, exactly as they were stored, for Undo. */
export interface RemovedChat {
  chat: Chat;
  messages: MessageRecord[];
  drafts: { key: [string, keyof Draft]; draft: Draft | undefined }[];
  files: StoredBlobRecord[];
  turns: RemovedTurn[];
}

/** Deletes everything that belongs to a chat. Returns nothing if the chat itself was not stored. */
export async function removeChat(
  transaction: WriteTransaction,
  id: string,
): Promise<RemovedChat | undefined> {
  const range = keyRangeUnder(id);
  const fileRange = keyRangeUnder(`files ${id}`);
  const [chat, messages, draftKeys, draftValues, files, turns] = await Promise.all([
    transaction.objectStore('chats').get(id),
    transaction.objectStore('messages').getAll(range),
    transaction.objectStore('drafts').getAllKeys(range),
    transaction.objectStore('drafts').getAll(range),
    transaction.objectStore('shelves').getAll(fileRange),
    removeChatTurns(transaction, id),
  ]);
  ignoreRejection(transaction.objectStore('chats').delete(id));
  ignoreRejection(transaction.objectStore('messages').delete(range));
  ignoreRejection(transaction.objectStore('drafts').delete(range));
  ignoreRejection(transaction.objectStore('shelves').delete(fileRange));
  const drafts = draftKeys.map((key, index) => ({ key, draft: draftValues[index] }));
  return chat && { chat, messages, drafts, files, turns };
}

/**
 * Puts a deleted chat back, and returns its record and its messages. If another tab has written the
 * chat again in the meantime, that tab's record and messages are newer, and are kept.
 */
export async function restoreChat(
  transaction: WriteTransaction,
  { chat, messages, drafts, files, turns }: RemovedChat,
): Promise<{ chat: Chat; records: MessageRecord[] }> {
  const range = keyRangeUnder(chat.id);
  const messageStore = transaction.objectStore('messages');
  const [newerChat, newerKeys] = await Promise.all([
    transaction.objectStore('chats').get(chat.id),
    messageStore.getAllKeys(range),
  ]);
  const newerIds = new Set(newerKeys.map(([, , messageId]) => messageId));

  if (!newerChat) ignoreRejection(transaction.objectStore('chats').put(chat));
  ignoreRejection(transaction.objectStore('unindexed').put(true, chat.id));
  for (const record of messages)
    if (!newerIds.has(record.message.id)) ignoreRejection(messageStore.put(record));
  for (const { key, draft } of drafts)
    if (draft) ignoreRejection(transaction.objectStore('drafts').put(draft, key));
  for (const file of files) ignoreRejection(transaction.objectStore('shelves').put(file));
  restoreTurns(transaction, turns);
  return { chat: newerChat ?? chat, records: await messageStore.getAll(range) };
}

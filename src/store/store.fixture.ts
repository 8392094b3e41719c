import 'fake-indexeddb/auto';
import { expect } from 'vitest';
import { ChatWriter } from './chat-writer';
import { openDatabase } from './database';
import { Store } from './store';

export const CHAT = { id: 'c', title: 'T', createdAt: 0, updatedAt: 0, leaf: null, settings: {} };

export const newStore = async (name = crypto.randomUUID(), onDamage = expect.unreachable) =>
  new Store(
    openDatabase(name, () => {}),
    () => {},
    onDamage,
  );

/** Opens the chat as a tab would. `errors` collects the errors that the user would see. */
export async function openWriter(store, records) {
  const errors = [];
  const listener = {
    onChatChange() {},
    onMessageChange() {},
    onWriteEnd: (error) => error && errors.push(error.message),
  };
  const writer = new ChatWriter(
    store,
    (await store.chat('c')) ?? CHAT,
    records ?? (await store.records('c')),
    listener,
    !(await store.chat('c')),
  );
  return Object.assign(writer, { errors });
}

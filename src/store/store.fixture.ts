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

/** Opens the chat as a tab would. `errors` gathers what the user would be told. */
export async function openWriter(store, records) {
  const errors = [];
  const watcher = {
    chat() {},
    message() {},
    saved: (error) => error && errors.push(error.message),
  };
  const journal = new ChatWriter(
    store,
    (await store.chat('c')) ?? CHAT,
    records ?? (await store.records('c')),
    watcher,
    !(await store.chat('c')),
  );
  return Object.assign(journal, { errors });
}

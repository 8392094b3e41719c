import fc from 'fast-check';
import { openDB } from 'idb';
import { expect, test } from 'vitest';
import { line } from '../agent/turn.fixture';
import { searchChats } from './search';
import { CHAT, newStore, openWriter } from './store.fixture';

const chatOf = (id, content) => ({
  chat: { ...CHAT, id },
  messages: line({ role: 'user', content }),
});

async function found(store, query) {
  const ids = [];
  for await (const { chat } of searchChats(store, query, new AbortController().signal))
    ids.push(chat.id);
  return ids;
}

test('the index rules out the other chats, and never one that holds the text', async () => {
  const store = await newStore();
  const texts = fc.sample(fc.string({ unit: 'grapheme', minLength: 8, maxLength: 300 }), 100);
  await store.add({
    chats: [...texts, 'ΟΔΟΣ STRAẞE İzmir', 'A farrier came'].map((text, id) =>
      chatOf(String(id), text),
    ),
  });
  const index = await store.openSearchIndex();
  for (const [id, text] of texts.entries())
    expect(await index.findCandidates(Array.from(text).slice(2, 8).join(''))).toContain(String(id));
  expect(await found(store, 'οδοσ straße izmir')).toEqual(['100']);
  expect((await index.findCandidates('farrier came')).size).toBeLessThan(4);
});

test('a change, a deletion and its undoing are found both before and after the index catches up', async () => {
  const store = await newStore();
  await store.add({ chats: [chatOf('c', 'Hay')] });
  const index = await store.openSearchIndex();
  async function expectFound(ids) {
    expect(await found(store, 'barley')).toEqual(ids);
    await index.update();
    expect([...(await index.findCandidates('barley'))]).toEqual(ids);
  }
  await expectFound([]);
  await (
    await openWriter(store)
  ).add({ id: 'new', parent: null, role: 'user', content: 'Barley', createdAt: 1 });
  await expectFound(['c']);
  const undo = await store.deleteChat('c');
  await expectFound([]);
  await undo();
  await expectFound(['c']);
});

test('a damaged index hides no chat', async () => {
  const name = crypto.randomUUID();
  const store = await newStore(name);
  await store.add({ chats: [chatOf('c', 'Barley')] });
  const database = await openDB(name);
  await database.put('searchShards', { chats: [] }, (await database.getAllKeys('searchShards'))[0]);
  expect(await found(store, 'barley')).toEqual(['c']);
});

test('the chats of a database from before the index are found', async () => {
  const name = crypto.randomUUID();
  const {
    chat,
    messages: [message],
  } = chatOf('c', 'Barley');
  const old = await openDB(name, 5, {
    upgrade(database) {
      database.createObjectStore('chats', { keyPath: 'id' }).put(chat);
      database
        .createObjectStore('messages', { keyPath: ['chat', 'position', 'message.id'] })
        .put({ chat: 'c', position: 0, message });
    },
  });
  old.close();
  expect(await found(await newStore(name), 'barley')).toEqual(['c']);
});

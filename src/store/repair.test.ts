import { openDB } from 'idb';
import { expect, test } from 'vitest';
import { line } from '../agent/turn.fixture';
import { STARTERS } from '../workbench/library/starters';
import { CHAT, newStore, openWriter } from './store.fixture';

const MESSAGES = line(...['a', 'b', 'c'].map((content) => ({ role: 'user', content })));

/** A store with one chat, and then these records as they are given. */
async function storeWith(records) {
  const [name, reported] = [crypto.randomUUID(), new Set()];
  const store = await newStore(name, (what) => reported.add(what));
  await store.add({ chats: [{ chat: { ...CHAT, leaf: 'm2' }, messages: MESSAGES }] });
  const database = await openDB(name);
  for (const [into, ...record] of records) await database.put(into, ...record);
  return { store, reported, database };
}

async function readShownTexts(store, records) {
  const writer = await openWriter(store, records);
  await writer.readEarlier();
  return writer.tree.pathTo(writer.chat.leaf).map(({ content }) => content);
}

test.each([
  [{ parent: 'm1' }, 'b'],
  [{ parent: 'm2' }, 'b'],
  [{ parent: 'gone' }, 'b'],
  [{ parent: 7, role: null, attachments: [null] }, 'b'],
  [{ content: {} }, expect.stringContaining('damaged')],
])(
  'a message with %j stays in its place, and its record is left as it is',
  async (damage, shown) => {
    const record = { chat: 'c', position: 1, message: { ...MESSAGES[1], ...damage } };
    const { store, reported, database } = await storeWith([['messages', record]]);
    expect([await readShownTexts(store), [...reported]]).toEqual([['a', shown, 'c'], ['message']]);
    expect(await database.getAll('messages')).toContainEqual(record);
  },
);

test('a chat with nothing left but its id is listed, and opens whole', async () => {
  const { store } = await storeWith([['chats', { id: 'c', settings: [] }]]);
  expect(await store.recentChats(5)).toMatchObject([{ id: 'c', title: 'Untitled', settings: {} }]);
  expect(await readShownTexts(store)).toEqual(['a', 'b', 'c']);
  expect(await readShownTexts(store, await store.lastRecords('c', 1))).toEqual(['a', 'b', 'c']);
});

test('a damaged policy denies everything, and a damaged tool keeps its source', async () => {
  const { store } = await storeWith([
    [
      'policies',
      { key: 'p', definition: { id: 'mild', action: 'audit', condition: { not: { field: 7 } } } },
    ],
    ['tools', { key: 't', enabled: true, grants: 'all', definition: { source: 'Mine' } }],
  ]);
  const { policies, tools } = await store.library();
  expect(policies).toMatchObject([
    { enabled: true, definition: { id: 'mild', action: 'deny', condition: { always: true } } },
  ]);
  expect([tools[0].definition.source, tools[0].grants]).toEqual(['Mine', undefined]);
});

test('a damaged setting does not affect the other settings', async () => {
  const { store } = await storeWith([
    ['preferences', [null], 'servers'],
    ['preferences', { last: 'pony' }, 'models'],
  ]);
  expect(await store.preferences()).toEqual({ models: { last: 'pony' } });
});

test('no starter reads as damaged', async () => {
  const store = await newStore();
  await store.saveEntries(STARTERS);
  expect(await store.library()).toEqual(STARTERS);
});

test('a damaged file is left out and reported, and its folder still works', async () => {
  const { store, reported } = await storeWith([
    ['shelves', { owner: 'files c', name: 'bad.txt', blob: null }],
    ['shelves', { owner: 'files c', name: 'odd.txt', blob: 'Hay' }],
  ]);
  const folder = store.blobStore('files c');
  const addUpSizes = (blobs) => [...blobs.values()].reduce((sum, { size }) => sum + size, 0);
  await folder.change(new Map([['good.txt', new Blob(['a'])]]), addUpSizes);
  expect([...(await folder.all()).keys()]).toEqual(['good.txt']);
  expect([await folder.get('odd.txt'), [...reported]]).toEqual([undefined, ['file']]);
});

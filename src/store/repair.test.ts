import { openDB } from 'idb';
import { expect, test } from 'vitest';
import { line } from '../agent/turn.fixture';
import { STARTERS } from '../workbench/library/starters';
import { CHAT, newStore, openWriter } from './store.fixture';

const MESSAGES = line(...['a', 'b', 'c'].map((content) => ({ role: 'user', content })));

/** A store with one chat, and then these records as they are given. */
async function storeWith(records) {
  const [name, told] = [crypto.randomUUID(), new Set()];
  const store = await newStore(name, (what) => told.add(what));
  await store.add({ chats: [{ chat: { ...CHAT, leaf: 'm2' }, messages: MESSAGES }] });
  const database = await openDB(name);
  for (const [into, ...record] of records) await database.put(into, ...record);
  return { store, told, database };
}

async function shownIn(store, records) {
  const journal = await openWriter(store, records);
  await journal.readEarlier();
  return journal.tree.pathTo(journal.chat.leaf).map(({ content }) => content);
}

test.each([
  [{ parent: 'm1' }, 'b'],
  [{ parent: 'm2' }, 'b'],
  [{ parent: 'gone' }, 'b'],
  [{ parent: 7, role: null, attachments: [null] }, 'b'],
  [{ content: {} }, expect.stringContaining('damaged')],
])(
  'a message with %j stays in its place, and its record is left as it is',
  async (fault, shown) => {
    const record = { chat: 'c', position: 1, message: { ...MESSAGES[1], ...fault } };
    const { store, told, database } = await storeWith([['messages', record]]);
    expect([await shownIn(store), [...told]]).toEqual([['a', shown, 'c'], ['message']]);
    expect(await database.getAll('messages')).toContainEqual(record);
  },
);

test('a chat with nothing left but its id is listed, and opens whole', async () => {
  const { store } = await storeWith([['chats', { id: 'c', settings: [] }]]);
  expect(await store.recentChats(5)).toMatchObject([{ id: 'c', title: 'Untitled', settings: {} }]);
  expect(await shownIn(store)).toEqual(['a', 'b', 'c']);
  expect(await shownIn(store, await store.lastRecords('c', 1))).toEqual(['a', 'b', 'c']);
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

test('a damaged setting takes no other with it', async () => {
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

import { openDB } from 'idb';
import { expect, test, vi } from 'vitest';
import { call, done, play, say } from '../agent/turn.fixture';
import { openDatabase } from './database';
import { CHAT, newStore, openWriter } from './store.fixture';

const user = (id, parent = null) => ({ id, parent, role: 'user', content: id, createdAt: 1 });
const readIds = async (store) => (await store.messages('c')).map(({ id }) => id);
const toolTurn = () =>
  play({ replies: [[call('t'), done()], say('Done')], tools: { t: () => 'ok' } });

test('a turn reads back as it was played', async () => {
  const { events, path } = await toolTurn();
  const store = await newStore();
  const writer = await openWriter(store);
  await writer.add({ ...path[0], createdAt: 0 });
  await writer.record(events);
  const again = await openWriter(store);
  expect(again.tree.pathTo(again.chat.leaf)).toMatchObject(path);
});

test('a tab that dies while a tool runs leaves a call that is marked interrupted', async () => {
  const { events, path } = await toolTurn();
  const store = await newStore();
  const writer = await openWriter(store);
  await writer.add({ ...path[0], createdAt: 0 });
  await writer.record(
    events.slice(
      0,
      events.findIndex(({ type }) => type === 'call-end'),
    ),
  );
  await (await openWriter(store)).closeOrphans();
  expect((await store.messages('c')).at(-1)).toMatchObject({
    role: 'tool',
    ending: { kind: 'interrupted' },
  });
});

test('a call that cannot be written halts its turn, and nothing else does', async () => {
  const { events, path } = await toolTurn();
  const store = await newStore();
  const writer = await openWriter(store);
  await writer.add({ ...path[0], createdAt: 0 });
  vi.spyOn(store, 'saveChat').mockRejectedValue(new Error('Full'));
  const haltedAt = [];
  await writer.record(events, { onUnsavedCall: () => haltedAt.push(writer.tree.all().at(-1)) });
  expect(haltedAt).toMatchObject([{ role: 'tool', running: true }]);
});

test('saving waits for a write that is under way, and gives its outcome', async () => {
  const store = await newStore();
  const writer = await openWriter(store);
  vi.spyOn(store, 'saveChat').mockRejectedValueOnce(new Error('Full'));
  void writer.add(user('a'));
  expect([await writer.save(), await writer.save()]).toEqual([false, true]);
  expect(await readIds(store)).toEqual(['a']);
});

test('a write that fails is reported, and the next write catches up', async () => {
  const store = await newStore();
  const writer = await openWriter(store);
  await writer.add(user('a'));
  vi.spyOn(store, 'saveChat').mockRejectedValueOnce(new Error('Full'));
  await writer.add(user('b', 'a'), { title: 'New' });
  expect([writer.errors, writer.isSaved, await readIds(store)]).toEqual([['Full'], false, ['a']]);
  await writer.add(user('c', 'b'));
  expect([await readIds(store), await store.chat('c')]).toMatchObject([
    ['a', 'b', 'c'],
    { title: 'New', leaf: 'c' },
  ]);
});

test("a stale tab makes a branch, and undoes none of the other's changes", async () => {
  const store = await newStore();
  const first = await openWriter(store);
  await first.add(user('a'));
  const stale = await openWriter(store);
  await first.add(user('b', 'a'), { title: 'Renamed' });
  await stale.add(user('c', 'a'));
  const { tree, chat } = await openWriter(store);
  expect([tree.childrenOf('a'), chat.title]).toEqual([['b', 'c'], 'Renamed']);
});

test('writing to a chat that another tab deleted brings it back whole', async () => {
  const store = await newStore();
  const writer = await openWriter(store);
  await writer.add(user('a'));
  await store.deleteChat('c');
  expect(await store.records('c')).toEqual([]);
  await writer.add(user('b', 'a'));
  expect(await readIds(store)).toEqual(['a', 'b']);
});

test('a chat that was opened from its end is whole once the rest is read', async () => {
  const store = await newStore();
  const messages = Array.from({ length: 1200 }, (_, n) =>
    user(`m${n}`, n % 1199 ? `m${n - 1}` : null),
  );
  await store.add({ tools: [], policies: [], chats: [{ chat: CHAT, messages }] });
  const writer = await openWriter(store, await store.lastRecords('c', 10));
  await writer.add(user('new', 'm1199'));
  expect(writer.tree.all()).toHaveLength(11);
  await writer.readEarlier();
  expect([writer.tree.all(), writer.tree.childrenOf(null)]).toEqual([
    await store.messages('c'),
    ['m0', 'm1199'],
  ]);
});

test('an import that fails halfway leaves nothing', async () => {
  const store = await newStore();
  const chats = [{ chat: CHAT, messages: [user('a'), user(undefined)] }];
  await expect(store.add({ tools: [{ key: 'k' }], policies: [], chats })).rejects.toThrow();
  expect([await store.allChats(), await store.library()]).toEqual([
    [],
    { tools: [], policies: [], agents: [], scenarios: [] },
  ]);
});

test('a newer Paddock in another tab is not held up, and this tab is notified', async () => {
  const onOutdated = vi.fn();
  await openDatabase('upgraded', onOutdated);
  await openDB('upgraded', 1000);
  expect(onOutdated).toHaveBeenCalledOnce();
});

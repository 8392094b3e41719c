import { expect, onTestFinished, test, vi } from 'vitest';
import { CHAT, newStore } from './store.fixture';

async function storeWith(...times) {
  const store = await newStore();
  for (const at of times)
    await store.turns.add(
      {
        summary: {
          id: `t${at}`,
          chat: 'c',
          at,
          ms: 1,
          model: 'pony',
          messages: [],
          requests: [],
          calls: [],
        },
        trace: { id: `t${at}`, spans: [] },
        exchanges: [{ url: '', headers: {}, body: 'a', text: 'b' }],
      },
      true,
    );
  return store;
}

const listKept = async ({ turns }) =>
  Promise.all(
    (await turns.since(0)).map(async (summary) => [
      summary.at,
      (await turns.record(summary)).exchanges.length,
    ]),
  );

test.each([
  [
    { turns: 2 },
    [
      [2, 1],
      [3, 1],
    ],
  ],
  [{ since: 3 }, [[3, 1]]],
  [
    { wireLength: 5 },
    [
      [1, 0],
      [2, 1],
      [3, 1],
    ],
  ],
])('under %j the oldest turns are removed', async (limits, kept) => {
  const store = await storeWith(1, 2, 3);
  await store.turns.prune({ turns: 9, since: 0, wireLength: 99, ...limits });
  expect(await listKept(store)).toEqual(kept);
  expect(await store.turns.unsentCount()).toBe(kept.length);
});

test('traces wait for export oldest first, and stay once they are sent', async () => {
  const { turns } = await storeWith(2, 1, 3);
  await turns.markSent(['t1']);
  expect([await turns.unsent(1), (await turns.since(0)).length]).toEqual([
    [{ id: 't2', spans: [] }],
    3,
  ]);
});

test('traces and requests go with their chat, and come back with it', async () => {
  const store = await storeWith(1);
  await store.add({ chats: [{ chat: CHAT, messages: [] }] });
  const restore = await store.deleteChat('c');
  expect([await listKept(store), await store.turns.trace('t1')]).toEqual([[], undefined]);
  await restore();
  expect(await listKept(store)).toEqual([[1, 1]]);
});

async function storeWithWholeChat() {
  const store = await storeWith(1);
  const messages = [{ id: 'm', parent: null, role: 'user', content: 'Hay' }];
  const blobs = [{ owner: 'files c', name: 'a.txt', blob: new Blob(['a']) }];
  await store.add({ chats: [{ chat: CHAT, messages }], blobs });
  await store.saveDraft('c', { text: 'Oats' });
  return store;
}

const countParts = async (store) => [
  (await store.allChats()).length,
  (await store.records('c')).length,
  Object.keys(await store.draft('c')).length,
  (await store.blobStore('files c').all()).size,
  (await store.turns.listForChat('c')).length,
];

/** Makes one kind of request fail on the object store of the turns' requests. */
function failOnExchanges(method) {
  const original = IDBObjectStore.prototype[method];
  const spy = vi.spyOn(IDBObjectStore.prototype, method).mockImplementation(function (...args) {
    if (this.name === 'exchanges') throw new Error('Full');
    return original.apply(this, args);
  });
  onTestFinished(() => spy.mockRestore());
  return spy;
}

test('a deletion that fails deletes nothing of the chat', async () => {
  const store = await storeWithWholeChat();
  failOnExchanges('delete');
  await expect(store.deleteChat('c')).rejects.toThrow();
  expect(await countParts(store)).toEqual([1, 1, 1, 1, 1]);
});

test('an Undo that fails restores nothing, and can be tried again', async () => {
  const store = await storeWithWholeChat();
  const restore = await store.deleteChat('c');
  const failing = failOnExchanges('put');
  await expect(restore()).rejects.toThrow();
  expect(await countParts(store)).toEqual([0, 0, 0, 0, 0]);
  failing.mockRestore();
  await restore();
  expect(await countParts(store)).toEqual([1, 1, 1, 1, 1]);
});

import { expect, test } from 'vitest';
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

const keptIn = async ({ turns }) =>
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
])('under %j the oldest go', async (limits, kept) => {
  const store = await storeWith(1, 2, 3);
  await store.turns.prune({ turns: 9, since: 0, wireLength: 99, ...limits });
  expect(await keptIn(store)).toEqual(kept);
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
  expect([await keptIn(store), await store.turns.trace('t1')]).toEqual([[], undefined]);
  await restore();
  expect(await keptIn(store)).toEqual([[1, 1]]);
});

import { expect, test } from 'vitest';
import { newStore } from './store.fixture';

test('the oldest records make way', async () => {
  const { audit } = await newStore();
  await audit.add([{ n: 1 }, { n: 2 }], 3);
  expect(await audit.all()).toHaveLength(2);
  await audit.add([{ n: 3 }, { n: 4 }], 3);
  expect(await audit.all()).toEqual([{ n: 2 }, { n: 3 }, { n: 4 }]);
});

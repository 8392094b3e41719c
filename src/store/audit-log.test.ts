import { expect, test } from 'vitest';
import { newStore } from './store.fixture';

const recordsOf = (...ids) =>
  ids.map((id) => ({
    timestamp: '',
    policy_id: id,
    interception_point: 'input',
    decision: 'allow',
  }));

test('the oldest records make way', async () => {
  const { audit } = await newStore();
  await audit.add(recordsOf('a', 'b'), 3);
  expect(await audit.all()).toHaveLength(2);
  await audit.add(recordsOf('c', 'd'), 3);
  expect(await audit.all()).toEqual(recordsOf('b', 'c', 'd'));
});

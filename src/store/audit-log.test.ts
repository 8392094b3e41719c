import { expect, test } from 'vitest';
import { newStore } from './store.fixture';

const buildRecords = (...ids) =>
  ids.map((id) => ({
    timestamp: '',
    policy_id: id,
    interception_point: 'input',
    decision: 'allow',
  }));

test('the oldest records are deleted when the log is full', async () => {
  const { audit } = await newStore();
  await audit.add(buildRecords('a', 'b'), 3);
  expect(await audit.all()).toHaveLength(2);
  await audit.add(buildRecords('c', 'd'), 3);
  expect(await audit.all()).toEqual(buildRecords('b', 'c', 'd'));
});

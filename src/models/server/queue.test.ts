import { expect, test } from 'vitest';
import { RequestQueue } from './queue';

test('requests wait in order, and a slot is freed however a request ends', async () => {
  let load;
  const queue = new RequestQueue(
    () => 2,
    (now) => (load = now),
  );
  const controllers = Array.from({ length: 5 }, () => new AbortController());
  const requests = controllers.map(({ signal }) =>
    queue.acquireSlot('s', signal).then(
      () => 'ran',
      () => 'left',
    ),
  );
  await Promise.all(requests.slice(0, 2));
  expect(load).toEqual({ running: 2, waiting: 3 });

  controllers[2].abort();
  controllers[0].abort();
  await requests[3];
  expect(load).toEqual({ running: 2, waiting: 1 });

  for (const controller of controllers) controller.abort();
  expect(await Promise.all(requests)).toEqual(['ran', 'ran', 'left', 'ran', 'left']);
  expect(load).toEqual({ running: 0, waiting: 0 });
});

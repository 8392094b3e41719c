import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Sandbox } from './sandbox';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

/** Each of its workers does its jobs at once, until it is marked as gone. */
function sandboxOf(first = {}) {
  const workers = [];
  const sandbox = new Sandbox((receive) => {
    const worker = { jobs: 0, ...(workers.length === 0 && first) };
    workers.push(worker);
    return {
      terminate: () => (worker.ended = true),
      async post() {
        if (await worker.gone) return;
        worker.jobs++;
        receive({ type: 'started' });
        receive({ type: 'ended', ended: { ok: true, value: null } });
      },
    };
  });
  return { sandbox, workers };
}

test('a job that is given to an idle worker which the browser has ended goes to a new one', async () => {
  const { sandbox, workers } = sandboxOf();
  await sandbox.parse('');
  workers[0].gone = true;
  const [ended] = await Promise.all([sandbox.parse(''), vi.runAllTimersAsync()]);
  expect(ended.ok).toBe(true);
  expect(workers).toEqual([{ jobs: 1, gone: true, ended: true }, { jobs: 1 }]);
});

test('a worker that never starts fails its job, and not the next', async () => {
  const { sandbox } = sandboxOf({ gone: true });
  const [ended] = await Promise.all([sandbox.parse(''), vi.runAllTimersAsync()]);
  expect(ended.error.message).toBe('The sandbox failed: its worker did not start.');
  expect((await sandbox.parse('')).ok).toBe(true);
});

import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Sandbox } from './sandbox';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

/** Creates a sandbox whose workers finish their jobs at once, unless they are marked as `gone`. */
function createFakeSandbox(first = {}) {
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
  const { sandbox, workers } = createFakeSandbox();
  await sandbox.parse('');
  workers[0].gone = true;
  const [result] = await Promise.all([sandbox.parse(''), vi.runAllTimersAsync()]);
  expect(result.ok).toBe(true);
  expect(workers).toEqual([{ jobs: 1, gone: true, ended: true }, { jobs: 1 }]);
});

test('a worker that never starts fails its job, and not the next', async () => {
  const { sandbox } = createFakeSandbox({ gone: true });
  const [result] = await Promise.all([sandbox.parse(''), vi.runAllTimersAsync()]);
  expect(result.error.message).toBe('The sandbox failed: its worker did not start.');
  expect((await sandbox.parse('')).ok).toBe(true);
});

test('workers that a burst of jobs needed serve the next burst, and end once they have been idle', async () => {
  const { sandbox, workers } = createFakeSandbox();
  const burst = () => Promise.all(Array.from({ length: 6 }, () => sandbox.parse('')));
  await burst();
  await burst();
  expect(workers).toHaveLength(6);
  await vi.runAllTimersAsync();
  expect(workers.filter(({ ended }) => !ended)).toHaveLength(2);
});

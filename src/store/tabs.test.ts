import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { call, done, play, say } from '../agent/turn.fixture';
import { newStore, openWriter } from './store.fixture';
import { acquireTurnLock } from './turn-lock';

/** Delivers in a microtask, so that the test's clock decides every outcome. */
function createChannelClass() {
  const open = new Set();
  return class {
    constructor(name) {
      this.name = name;
      open.add(this);
    }
    postMessage(data) {
      for (const channel of open)
        if (channel !== this && channel.name === this.name)
          queueMicrotask(() => open.has(channel) && channel.onmessage?.({ data }));
    }
    close() {
      open.delete(this);
    }
  };
}

// A page on plain HTTP has no Web Locks.
beforeEach(() => {
  vi.stubGlobal('navigator', {});
  vi.stubGlobal('BroadcastChannel', createChannelClass());
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
});
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

/** A tab whose turn is in the middle of a tool call. `finish` lets the call succeed. */
async function startSlowCall() {
  const { events, path } = await play({
    replies: [[call('t'), done()], say('Done')],
    tools: { t: () => 'ok' },
  });
  const store = await newStore();
  const writer = await openWriter(store);
  await writer.add({ ...path[0], createdAt: 0 });
  const locking = acquireTurnLock('c');
  await vi.advanceTimersByTimeAsync(5000);
  const release = await locking;

  let onPaused, resume;
  const paused = new Promise((resolve) => (onPaused = resolve));
  async function* pauseInCall() {
    for (const event of events) {
      if (event.type === 'call-end') {
        onPaused();
        await new Promise((resolve) => (resume = resolve));
      }
      yield event;
    }
  }
  const recording = writer.record(pauseInCall());
  await paused;
  const finish = () => {
    resume();
    return recording.finally(release);
  };
  return { store, writer, release, finish };
}

const storedCall = async (store) => (await store.messages('c')).find(({ role }) => role === 'tool');

function expectGoodResult(message) {
  const { content, failure, ending } = message;
  expect({ content, failure, ending }).toEqual({ content: 'ok' });
}

test('a second tab that opens the chat leaves a live turn alone', async () => {
  const { store, finish } = await startSlowCall();
  const second = await openWriter(store);
  const closeOrphans = vi.spyOn(second, 'closeOrphans');
  const waiting = second.awaitOrphans(second.tree.all());
  await vi.advanceTimersByTimeAsync(60_000);
  expect(closeOrphans).not.toHaveBeenCalled();

  await finish();
  await vi.advanceTimersByTimeAsync(5000);
  await waiting;
  expectGoodResult(await storedCall(store));
});

test('a second tab that receives the broadcast waits, and closes the turn once its tab has died', async () => {
  const { store, release } = await startSlowCall();
  const second = await openWriter(store, []);
  const closeOrphans = vi.spyOn(second, 'closeOrphans');
  const records = await store.records('c');
  second.absorb(await store.chat('c'), records);
  const waiting = second.awaitOrphans(records.map(({ message }) => message));
  await vi.advanceTimersByTimeAsync(60_000);
  expect(closeOrphans).not.toHaveBeenCalled();

  release();
  await vi.advanceTimersByTimeAsync(5000);
  await waiting;
  expect(await storedCall(store)).toMatchObject({ ending: { kind: 'interrupted' } });
});

test('a turn in a second tab waits for the live one, unless the user stops it', async () => {
  const { store, finish } = await startSlowCall();
  const second = await openWriter(store);
  const stop = new AbortController();
  const stopped = second.lockForTurn(stop.signal);
  const onLocked = vi.fn();
  void second.lockForTurn().then(onLocked);
  await vi.advanceTimersByTimeAsync(60_000);
  stop.abort();
  expect(await stopped).toBeUndefined();
  expect(onLocked).not.toHaveBeenCalled();

  await finish();
  await vi.advanceTimersByTimeAsync(5000);
  expect(onLocked).toHaveBeenCalledWith(expect.any(Function));
});

test('a turn starts without delay in a chat where nothing runs', async () => {
  const writer = await openWriter(await newStore());
  expect(await writer.lockForTurn()).toEqual(expect.any(Function));
});

test('a frozen tab that was taken for dead restores its call, and stores a clean result', async () => {
  const { store, writer, finish } = await startSlowCall();
  await (await openWriter(store)).closeOrphans();
  writer.absorb(await store.chat('c'), await store.records('c'));
  await writer.save();
  expect(await storedCall(store)).toMatchObject({ running: true });
  await finish();
  expectGoodResult(await storedCall(store));
});

test('an interruption that arrives after the call has finished replaces its result nowhere', async () => {
  const { store, writer, finish } = await startSlowCall();
  const second = await openWriter(store);
  const staleRecords = await store.records('c');
  await finish();
  vi.spyOn(store, 'records').mockResolvedValueOnce(staleRecords);
  const saveChat = vi.spyOn(store, 'saveChat');
  await second.closeOrphans();
  expectGoodResult(await storedCall(store));

  const [[, , interrupted]] = saveChat.mock.calls;
  writer.absorb(await store.chat('c'), interrupted);
  expectGoodResult(writer.tree.get(interrupted[0].message.id));
});

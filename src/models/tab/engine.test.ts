import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { TabEngine } from './engine';

const made = vi.hoisted(() => []);

vi.mock('@wllama/wllama/esm/index.js', () => ({
  Wllama: class {
    loading = new Promise((resolve, reject) => Object.assign(this, { resolve, reject }));
    hasExited = false;
    constructor() {
      made.push(this);
    }
    setCompat() {}
    loadModel = () => this.loading;
    getLoadedContextInfo = () => ({ n_vocab: 1 });
    createChatCompletion = async ({ onData }) => onData({ engine: made.indexOf(this) });
    async exit() {
      this.hasExited = true;
      this.reject(new Error('The model was unloaded'));
    }
  },
}));

beforeEach(() => {
  made.length = 0;
  vi.stubGlobal('location', { href: 'http://localhost/' });
  vi.stubGlobal('navigator', { hardwareConcurrency: 2 });
});
afterEach(() => vi.unstubAllGlobals());

const settle = () => new Promise(setImmediate);

function staged() {
  const engine = new TabEngine(
    async () => new Blob(['GGUF']),
    () => {},
  );
  return async (signal) =>
    (await engine.createFetch('a.gguf', 64)('', { body: '{}', signal }))
      .text()
      .catch(() => 'stopped');
}

test('requests at once share one load, which a later Stop leaves alone', async () => {
  const [ask, stop] = [staged(), new AbortController()];
  const answers = Promise.all([ask(stop.signal), ask()]);
  await settle();
  made[0].resolve();
  expect(await answers).toEqual(Array(2).fill('data: {"engine":0}\n\n'));
  stop.abort();
  expect(made).toMatchObject([{ hasExited: false }]);
});

test('Stop ends a load, and the next request starts afresh', async () => {
  const [ask, stop] = [staged(), new AbortController()];
  const first = ask(stop.signal);
  await settle();
  stop.abort();
  expect([await first, made[0].hasExited]).toEqual(['stopped', true]);
  const second = ask();
  await settle();
  made[1].resolve();
  expect(await second).toContain('"engine":1');
});

test('a load that fails says so, and frees its worker', async () => {
  const answer = staged()();
  await settle();
  made[0].reject(new Error('Out of memory'));
  expect(await answer).toContain('failed to load in the tab. Out of memory');
  expect(made[0].hasExited).toBe(true);
});

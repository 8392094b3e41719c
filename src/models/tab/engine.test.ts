import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { TabEngine } from './engine';

const instances = vi.hoisted(() => []);

vi.mock('@wllama/wllama/esm/index.js', () => ({
  Wllama: class {
    loading = new Promise((resolve, reject) => Object.assign(this, { resolve, reject }));
    hasExited = false;
    constructor() {
      instances.push(this);
    }
    setCompat() {}
    loadModel = () => this.loading;
    getLoadedContextInfo = () => ({ n_vocab: 1 });
    createChatCompletion = async ({ onData }) => onData({ engine: instances.indexOf(this) });
    async exit() {
      this.hasExited = true;
      this.reject(new Error('The model was unloaded'));
    }
  },
}));

beforeEach(() => {
  instances.length = 0;
  vi.stubGlobal('location', { href: 'http://localhost/' });
  vi.stubGlobal('navigator', { hardwareConcurrency: 2 });
});
afterEach(() => vi.unstubAllGlobals());

const settle = () => new Promise(setImmediate);

function createAsker() {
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
  const ask = createAsker();
  const stop = new AbortController();
  const answers = Promise.all([ask(stop.signal), ask()]);
  await settle();
  instances[0].resolve();
  expect(await answers).toEqual(Array(2).fill('data: {"engine":0}\n\n'));
  stop.abort();
  expect(instances).toMatchObject([{ hasExited: false }]);
});

test('Stop ends a load, and the next request starts afresh', async () => {
  const ask = createAsker();
  const stop = new AbortController();
  const first = ask(stop.signal);
  await settle();
  stop.abort();
  expect([await first, instances[0].hasExited]).toEqual(['stopped', true]);
  const second = ask();
  await settle();
  instances[1].resolve();
  expect(await second).toContain('"engine":1');
});

test('a load that fails says so, and frees its worker', async () => {
  const answer = createAsker()();
  await settle();
  instances[0].reject(new Error('Out of memory'));
  expect(await answer).toContain('failed to load in the tab. Out of memory');
  expect(instances[0].hasExited).toBe(true);
});

import { afterEach, expect, test, vi } from 'vitest';
import { buildGguf } from '../../../models/tab/gguf.fixture';
import { Notices } from '../notices/notices.svelte';
import { TabModels } from './tab-models.svelte';

const released = vi.hoisted(() => []);

vi.mock('../../../models/tab/engine', () => ({
  TabEngine: class {
    release = async (name) => released.push(name);
  },
}));

// The header is read at once, so that a second file can overtake the first.
vi.mock('./read-gguf', () => ({
  readGgufInWorker: async (name, { size }) => ({ ok: true, value: { name, bytes: size } }),
}));

afterEach(() => vi.unstubAllGlobals());

const FILE = new File([buildGguf()], 'a.gguf');

function setUp({ onWrite = () => {}, savesList = true } = {}) {
  const files = new Map();
  const store = {
    async writeBatch([[, name, file]]) {
      if (!file) return files.delete(name);
      files.set(name, file);
      await onWrite();
    },
  };
  const preferences = {
    values: {},
    set: async (values) => ((preferences.values = values), savesList),
  };
  const models = new TabModels({ store, preferences, notices: new Notices() });
  const listStored = () => [
    [...files.keys()],
    preferences.values.tabModels?.map(({ name }) => name) ?? [],
  ];
  return { models, listStored };
}

test('a file that is cancelled while it is written, and chosen again, is kept', async () => {
  let again;
  const { models, listStored } = setUp({
    async onWrite() {
      if (again) return;
      models.jobs.get('a.gguf').cancel();
      again = models.add(FILE);
      await new Promise(setImmediate);
    },
  });
  expect(await models.add(FILE)).toBeUndefined();
  await again;
  expect(listStored()).toEqual([['a.gguf'], ['a.gguf']]);
});

test('a file is not listStored if the disk has no room for its entry in the list', async () => {
  const { models, listStored } = setUp({ savesList: false });
  expect(await models.add(FILE)).toBeUndefined();
  expect([listStored(), models.jobs.get('a.gguf').error]).toEqual([
    [[], []],
    expect.stringContaining('could not be saved'),
  ]);
});

test('a file that replaces one of the same name is loaded again', async () => {
  const { models } = setUp();
  await models.connect(await models.add(FILE));
  await models.add(FILE);
  expect(released).toEqual(['a.gguf']);
});

test('a download that breaks off says so, and nothing is kept', async () => {
  const { models, listStored } = setUp();
  async function* dropped() {
    yield buildGguf();
    await new Promise(setImmediate);
    throw new TypeError('network error');
  }
  vi.stubGlobal('fetch', async () => new Response(dropped()));
  await models.add(new URL('http://localhost/a.gguf'));
  expect([listStored(), models.jobs.get('a.gguf').error]).toEqual([
    [[], []],
    expect.stringContaining('broke off'),
  ]);
});

import { expect, test } from 'vitest';
import { RECORDED } from '../simulator/recorded.fixture';
import { createSimulator } from '../simulator/simulator';
import { checkConnection } from './connection';
import { suggestFix } from './connection-fix';
import { listLoadedModels, listModels } from './ollama/list-models';
import { removeModel, setLoaded } from './ollama/manage';

const LOCAL = 'http://localhost:11434';
const createPage = (origin, state, isSafari = false) => ({
  origin,
  isSafari,
  permission: async () => state,
});
const check = (fetch, address = LOCAL, page = createPage('http://localhost:5747')) =>
  checkConnection({ address, fetch }, page);
const respond = ({ status, headers, body }) => new Response(body || null, { status, headers });
const blocked = () => Promise.reject(new TypeError('Failed to fetch'));

const recordedServer = (version) => async (url, init) => {
  const matches = RECORDED.filter(
    (recorded) => recorded.version === version && url === LOCAL + recorded.request.path,
  );
  const exactMatch = matches.find(({ request }) => JSON.stringify(request.body) === init.body);
  return respond((exactMatch ?? matches.find(({ response }) => response.status === 404)).response);
};

test.each(['0.33.0-rc2', '0.24.0'])(
  'the models of the recorded Ollama %s are read',
  async (version) => {
    const connection = await check(recordedServer(version));
    expect([connection.version, connection.models.length]).toEqual([version, 4]);
    expect(connection.models[0]).toEqual({
      name: 'qwen2.5-coder:1.5b',
      bytes: 1117321991,
      capabilities: ['completion', 'tools'],
      cloud: false,
      simulated: false,
      parameterSize: '1.8B',
      trainedLength: 32768,
    });
  },
);

test('the recorded list of loaded models is read', async () => {
  const loaded = await listLoadedModels({ address: LOCAL, fetch: recordedServer('0.33.0-rc2') });
  expect(loaded.at(-1)).toEqual({
    name: 'qwen-own-template:latest',
    bytes: 1154838690,
    vramBytes: 0,
    expiresAt: 1797639044472,
    simulated: false,
    contextLength: 256,
  });
});

test.each(RECORDED.filter(({ request }) => request.path === '/api/show'))(
  'capabilities that the list lacks are read from: $name',
  async ({ request, response }) => {
    const fetch = async (url) =>
      url.endsWith('/show')
        ? respond(response)
        : Response.json({ models: [{ name: request.body.model }] });
    const [{ capabilities }] = await listModels({ address: LOCAL, fetch });
    expect(capabilities).toEqual(JSON.parse(response.body).capabilities);
  },
);

test('where the list and `/api/show` disagree on capabilities, `/api/show` decides', async () => {
  const capabilities = ['completion', 'tools', 'thinking'];
  const models = [{ name: 'pony', capabilities: ['completion'] }];
  const fetch = async (url) => Response.json(url.endsWith('/show') ? { capabilities } : { models });
  expect(await listModels({ address: LOCAL, fetch })).toMatchObject([{ capabilities }]);
});

test('a model is loaded as a chat would load it, so that the chat need not load it again', async () => {
  let body;
  const fetch = async (_url, init) => ((body = JSON.parse(init.body)), Response.json({}));
  await setLoaded({ address: LOCAL, fetch }, { name: 'pony' }, true, new AbortController().signal);
  expect(body).toMatchObject({ messages: [], shift: false, truncate: false });
});

test.each([
  ['delete', true],
  ['delete again', false],
])('the recorded answer to "%s" says whether the model was there', async (title, wasThere) => {
  const { response } = RECORDED.find((recorded) => recorded.title === title);
  expect(await removeModel({ address: LOCAL, fetch: async () => respond(response) }, 'spare')).toBe(
    wasThere,
  );
});

test('cloud and simulated models are marked, and embedding models are left out', async () => {
  const capabilities = ['completion'];
  const simulator = createSimulator({
    models: [
      { name: 'big:120b-cloud', capabilities },
      { name: 'alias', capabilities, remoteHost: 'https://cloud.example' },
      { name: 'cloudy', capabilities },
      { name: 'embed', capabilities: ['embedding'] },
    ],
  });
  const { models } = await check((url, init) => simulator(new Request(url, init)));
  expect(models.map(({ cloud, simulated }) => [cloud, simulated])).toEqual([
    [true, true],
    [true, true],
    [false, true],
  ]);
});

test.each([
  ['/api typed into the address', 'wrong-path'],
  ['root', 'wrong-path'],
  ['a foreign Host header', 'unauthorized'],
])('the recorded answer to "%s" is diagnosed as %s', async (title, problem) => {
  const { response } = RECORDED.find((recorded) => recorded.title === title);
  expect(await check(async () => respond(response))).toEqual({ ok: false, problem });
});

test.each([
  ['down', LOCAL, createPage('http://localhost:5747', 'denied')],
  ['down', LOCAL, createPage('https://paddock.example', 'granted')],
  ['permission', LOCAL, createPage('https://paddock.example', 'denied')],
  ['permission', 'http://192.168.1.4:11434', createPage('https://paddock.example', 'denied')],
  ['mixed-content', 'http://192.168.1.4:11434', createPage('https://paddock.example')],
  ['mixed-content', 'http://box:11434', createPage('https://paddock.example', 'granted')],
  ['mixed-content', LOCAL, createPage('https://paddock.example', undefined, true)],
])('a blocked request is diagnosed as %s: %s', async (problem, address, page) => {
  expect(await check(blocked, address, page)).toEqual({ ok: false, problem });
});

test.each([
  ['macOS', 'launchctl setenv OLLAMA_ORIGINS "https://paddock.example"'],
  ['Linux', '[Service]\nEnvironment="OLLAMA_ORIGINS=https://paddock.example"'],
  ['Windows', 'setx OLLAMA_ORIGINS "https://paddock.example"'],
])('a refused origin is fixed on %s with that origin alone', (system, command) => {
  const { steps } = suggestFix('origin', {
    address: LOCAL,
    origin: 'https://paddock.example',
    system,
  });
  expect(steps.map((step) => step.command)).toContain(command);
});

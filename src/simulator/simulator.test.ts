import { request as httpRequest } from 'node:http';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { listen } from './listen';
import { parseLines, RECORDED } from './recorded.fixture';
import { createSimulator } from './simulator';

const MODELS = [
  { name: 'qwen2.5-coder:1.5b', capabilities: ['completion', 'tools'] },
  { name: 'qwen-own-template', capabilities: ['completion', 'tools'], ownTemplate: true },
  { name: 'thinker:1.5b', capabilities: ['completion', 'thinking'] },
  { name: 'smollm2:135m', capabilities: ['completion'] },
];
const HI = { model: 'smollm2:135m', messages: [{ role: 'user', content: 'Hi' }] };

async function serve(simulation) {
  const server = await listen(createSimulator({ models: MODELS, ...simulation }));
  onTestFinished(server.close);
  return server.url;
}

/** This uses `node:http`, because `fetch` will not send a Host header of our choosing. */
const send = (url, { method, path, headers, body }) =>
  new Promise((resolve) => {
    const json = body ? JSON.stringify(body) : '';
    const options = { method, headers: { ...headers, 'content-length': Buffer.byteLength(json) } };
    httpRequest(url + path, options, async (response) => {
      const kept = Object.entries(response.headers).filter(([name]) =>
        /^(content-type|allow|vary|access-control-)/.test(name),
      );
      resolve({
        status: response.statusCode,
        headers: Object.fromEntries(kept),
        body: await text(response),
      });
    }).end(json);
  });

/**
 * Scripts what the real model said. A reply that was cut short is made longer, so that the
 * simulator has to cut it.
 */
function toScriptParts({ response, request }) {
  const lines = parseLines(response.body);
  if (lines.at(-1).done_reason === 'length') {
    return [
      request.body.tools
        ? { call: 'get_weather', arguments: { city: 'Graz' } }
        : { text: '1, 2, 3, 4' },
    ];
  }
  return lines.flatMap(({ error, message }) =>
    error
      ? { error }
      : [
          { thinking: message.thinking ?? '' },
          { text: message.content },
          ...(message.tool_calls ?? []).map((call) => ({
            call: call.function.name,
            arguments: call.function.arguments,
          })),
        ],
  );
}

/** Reduces a value to its keys and types, leaving out what differs between models or runs. */
function describeShape(value, key) {
  if (key === 'model_info') return typeof value['general.architecture'];
  if (key === 'done' || key === 'done_reason' || key === 'role' || key === 'index') return value;
  if (key === 'error')
    return value.replace(/\d+(?= tokens)|(?<=tokens":)\d+|^\S+(?=\/library)/g, '');
  if (Array.isArray(value))
    return [...new Set(value.map((item) => JSON.stringify(describeShape(item))))].sort();
  if (typeof value !== 'object') return typeof value;
  const keys = Object.keys(value).filter(
    (key) => !['parameters', 'system', 'license'].includes(key),
  );
  return Object.fromEntries(keys.sort().map((key) => [key, describeShape(value[key], key)]));
}

function summarise({ status, headers, body }) {
  if (!headers['content-type']?.includes('json')) return { status, headers, body };
  // Ollama leaves out a duration of zero, which 0.24 reports for a reply of one token.
  const lines = parseLines(body).map((line) =>
    line.eval_count === 1 ? { ...line, eval_duration: 1 } : line,
  );
  return { status, headers, body: describeShape(lines) };
}

test.each(RECORDED)('answers as Ollama did: $name', async (exchange) => {
  const spare = exchange.title === 'delete' ? [{ name: 'spare', capabilities: [] }] : [];
  const url = await serve({
    models: [...MODELS, ...spare],
    version: exchange.version,
    // A refusal has to be the simulator's own, so there is no script to give it.
    script: () => ({ parts: exchange.response.status === 200 ? toScriptParts(exchange) : [] }),
  });
  await send(url, { method: 'POST', path: '/api/chat', body: { model: 'smollm2:135m' } });
  expect(summarise(await send(url, exchange.request))).toEqual(summarise(exchange.response));
});

test('drops the oldest message from a prompt that is too long, as Ollama did', async () => {
  const { request } = RECORDED.find(({ title }) => title.includes('the oldest message is dropped'));
  const { body } = await send(await serve({}), request);
  expect(body).toMatch(/Be brief.*Noted.*SECOND/);
  expect(body).not.toContain('FIRST');
});

describe('a scripted reply', () => {
  const post = (url, signal) =>
    fetch(`${url}/api/chat`, { method: 'POST', body: JSON.stringify(HI), signal });

  test('can be split inside a character', async () => {
    const simulator = createSimulator({
      models: MODELS,
      script: () => ({ parts: [{ line: '"🐴"' }], bytesPerWrite: 3 }),
    });
    const response = await simulator(
      new Request('http://localhost/api/chat', { method: 'POST', body: JSON.stringify(HI) }),
    );
    const sizes = [];
    for await (const bytes of response.body) sizes.push(bytes.length);
    expect(sizes).toEqual([3, 3, 1]);
  });

  test('sends no headers while it waits, and learns that the client left', async () => {
    const client = new AbortController();
    let left;
    const url = await serve({
      script(_request, signal) {
        left = new Promise((resolve) => signal.addEventListener('abort', () => resolve(true)));
        client.abort();
        return { parts: [{ wait: new Promise(() => {}) }] };
      },
    });
    await expect(post(url, client.signal)).rejects.toThrow('aborted');
    expect(await left).toBe(true);
  });

  test('fails with a status before the first chunk', async () => {
    const response = await post(
      await serve({ script: () => ({ parts: [{ error: 'busy', status: 503 }] }) }),
    );
    expect([response.status, await response.json()]).toEqual([503, { error: 'busy' }]);
  });
});

test.each([
  [{ tools: {} }, 400],
  [{ stream: 0 }, 400],
  [{ messages: [{ role: 'user', tool_calls: 'a' }] }, 400],
  [{ tools: null, messages: [null, { role: 'user', content: null }] }, 200],
])('a request with %j gets the status %d', async (fields, status) => {
  const simulator = createSimulator({ models: MODELS, script: () => ({ parts: [] }) });
  const body = JSON.stringify({ ...HI, ...fields });
  const response = await simulator(
    new Request('http://localhost/api/chat', { method: 'POST', body }),
  );
  expect(response.status).toBe(status);
});

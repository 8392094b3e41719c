import { once } from 'node:events';
import { describe, expect, test } from 'vitest';
import { buildHttpRequest, connectModel } from './connect';
import {
  createScriptedServer,
  MODEL_INFO,
  REQUEST_WITH_TOOL,
  testModelContract,
} from './contract.fixture';
import { collectReply, GREETING } from './model.fixture';
import { createTabModel } from './tab/model';

const connectTo = (api, info) => (fetch) =>
  connectModel(
    { address: 'http://localhost:1', api, fetch, skipRetries: true },
    { ...MODEL_INFO, ...info },
  );

/** Gives a scripted reply as a guided model does. Text comes after a first question, and calls come as a script gives them. */
const toGuidedReply = (reply) => (request) => {
  if (!(request.format ?? request.response_format)) return reply;
  const calls = reply.parts
    .filter(({ call }) => call)
    .map(({ call, arguments: args }) => ({ name: call, arguments: args }));
  return { parts: [{ text: JSON.stringify(calls.length > 0 ? { calls } : { needs: [] }) }] };
};

describe.each([
  ['Ollama', connectTo('ollama')],
  ['OpenAI-compatible', connectTo('openai')],
  ['in the tab', (fetch) => createTabModel({ createFetch: () => fetch }, MODEL_INFO)],
  ['guided, on Ollama', connectTo('ollama', { guided: true }), toGuidedReply],
  ['guided, on an OpenAI-compatible server', connectTo('openai', { guided: true }), toGuidedReply],
])('%s', (_name, createModel, translate = (reply) => reply) => {
  function scripted(parts, rest) {
    const { seen, fetch } = createScriptedServer(translate({ ...rest, parts }));
    return { seen, model: createModel(fetch) };
  }

  testModelContract((reply) => scripted(reply.parts, reply).model);

  test('gives text as it arrives', async () => {
    const { model } = scripted([{ text: 'one two three four five' }]);
    expect((await collectReply(model, REQUEST_WITH_TOOL)).pieces).toBeGreaterThan(3);
  });

  test('sends the tools, and earlier calls with their results', async () => {
    const { model, seen } = scripted([{ text: 'Done' }]);
    const messages = [
      { role: 'system', content: 'Be kind' },
      ...GREETING.messages,
      {
        role: 'assistant',
        content: '',
        calls: [{ id: 'a', name: 'feed', arguments: { kg: 7315 } }],
      },
      { role: 'tool', callId: 'a', name: 'feed', content: 'Munch' },
    ];
    await collectReply(model, { ...REQUEST_WITH_TOOL, messages });
    expect(JSON.stringify(seen.request)).toMatch(/Be kind.*7315.*Munch/);
    expect(JSON.stringify(seen.request)).toContain('Feeds');
  });

  test('says so when nothing answers', async () => {
    const model = createModel(() => Promise.reject(new TypeError('Failed to fetch')));
    expect((await collectReply(model, REQUEST_WITH_TOOL)).last.failure.kind).toBe('unreachable');
  });

  test('closes the request when it is stopped', async () => {
    const { model, seen } = scripted([{ text: 'Half' }, { wait: new Promise(() => {}) }]);
    const stop = new AbortController();
    const types = new Set();
    for await (const { type } of model.reply(REQUEST_WITH_TOOL, stop.signal)) {
      if (type === 'next-request') continue;
      types.add(type);
      stop.abort();
    }
    expect([[...types], seen.signal.aborted]).toEqual([['text'], true]);
  });

  test('closes the request when its reader leaves', async () => {
    const { model, seen } = scripted([{ text: 'Half' }, { wait: new Promise(() => {}) }]);
    const { signal } = new AbortController();
    const reply = model.reply(REQUEST_WITH_TOOL, signal)[Symbol.asyncIterator]();
    while ((await reply.next()).value.type !== 'text');
    await Promise.all([once(seen.signal, 'abort'), reply.return()]);
    expect(seen.signal.aborted).toBe(true);
  });
});

test.each([
  ['ollama', undefined],
  ['openai', undefined],
  ['openai', true],
])(
  'a request that is rebuilt for %s (guided: %s) is the one that was sent',
  async (api, guided) => {
    const server = {
      address: 'http://localhost:1',
      api,
      fetch: createScriptedServer({ parts: [] }).fetch,
    };
    const info = { ...MODEL_INFO, guided };
    const sent = [];
    await collectReply(
      connectModel(server, info, (exchange) => sent.push(exchange)),
      REQUEST_WITH_TOOL,
    );
    expect(sent[0]).toMatchObject(buildHttpRequest(server, info, REQUEST_WITH_TOOL));
  },
);

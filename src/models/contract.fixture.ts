// The tests that every Model must pass, whichever API stands behind it.
import { expect, test } from 'vitest';
import { createSimulator } from '../simulator/simulator';
import { collectReply, GREETING } from './model.fixture';

export const MODEL_INFO = { name: 'pony@barn', serverName: 'barn', simulated: true };
const FEED = {
  name: 'feed',
  description: 'Feeds',
  parameters: { type: 'object', properties: { kg: { type: 'number' } } },
};
export const REQUEST_WITH_TOOL = { ...GREETING, tools: [FEED] };

/**
 * Creates a server that gives this reply, which may be a function of the request. `seen` receives the request, and a signal that is aborted
 * when the client disconnects.
 */
export function createScriptedServer(reply) {
  const seen = {};
  const simulator = createSimulator({
    models: [{ name: 'pony', capabilities: ['completion', 'tools', 'thinking'] }],
    script: (request, signal) => {
      Object.assign(seen, { request, signal });
      return typeof reply === 'function' ? reply(request) : reply;
    },
  });
  const fetch = (url, init) =>
    simulator(new Request(`http://localhost${new URL(url).pathname}`, init));
  return { seen, fetch };
}

/**
 * `createModel` receives a reply in the simulator's script format and a request, and returns a
 * model that gives that reply.
 */
export function testModelContract(createModel) {
  const collect = async (reply, request = REQUEST_WITH_TOOL) =>
    collectReply(await createModel(reply, request), request);

  test('gives thinking and text, however the bytes are cut, and ends once with its usage', async () => {
    const text = 'Häy 🐴 is "dry" grass.\nYes.';
    const model = await createModel(
      { parts: [{ thinking: 'Hm' }, { text }], bytesPerWrite: 61 },
      REQUEST_WITH_TOOL,
    );
    const reply = await collectReply(model, REQUEST_WITH_TOOL);
    expect(reply).toMatchObject({ text, thinking: 'Hm', last: { type: 'done', reason: 'stop' } });
    expect(Math.min(reply.last.usage.promptTokens, reply.last.usage.replyTokens)).toBeGreaterThan(
      3,
    );
    expect(model).toMatchObject({ name: 'pony@barn', simulated: true });
  });

  test('gives calls whole, and in order', async () => {
    const parts = [1, 2].map((kg) => ({ call: 'feed', arguments: { kg } }));
    expect(await collect({ parts })).toMatchObject({
      text: '',
      calls: [1, 2].map((kg) => ({ name: 'feed', arguments: { kg } })),
      last: { type: 'done' },
    });
  });

  test('says that a reply was cut at the length limit', async () => {
    const request = { ...REQUEST_WITH_TOOL, options: { num_predict: 20 } };
    expect(await collect({ parts: [{ text: 'word '.repeat(50) }] }, request)).toMatchObject({
      text: expect.stringMatching(/^word word/),
      last: { reason: 'length' },
    });
  });

  test('fails, without throwing, before a reply and in the middle of one', async () => {
    const early = await collect({ parts: [{ error: 'No key', status: 401 }] });
    expect(early.last.failure).toMatchObject({
      kind: 'unauthorized',
      status: 401,
      detail: 'No key',
    });
    const late = await collect({ parts: [{ text: 'Half' }, { error: 'unexpectedly stopped' }] });
    expect(late).toMatchObject({ text: 'Half', last: { type: 'failed' } });
  });

  test('ends with no last chunk once it is stopped, even if the rest has arrived', async () => {
    const model = await createModel({ parts: [{ text: 'All of it' }] }, REQUEST_WITH_TOOL);
    const stop = new AbortController();
    const types = new Set();
    for await (const { type } of model.reply(REQUEST_WITH_TOOL, stop.signal)) {
      if (type === 'next-request') continue;
      types.add(type);
      stop.abort();
    }
    expect([...types]).toEqual(['text']);
    expect(await collectReply(model, REQUEST_WITH_TOOL, stop.signal)).toEqual({
      text: '',
      thinking: '',
      calls: [],
      pieces: 0,
    });
  });
}

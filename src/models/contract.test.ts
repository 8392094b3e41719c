// What every Model must do, whatever stands behind it.
import { once } from 'node:events';
import { describe, expect, test } from 'vitest';
import { createSimulator } from '../simulator/simulator';
import { modelOn } from './connect';
import { hearFrom, HI } from './model.fixture';
import { tabModel } from './tab/model';

const INFO = { name: 'pony@barn', home: 'barn', simulated: true };
const TOOLS = [
  {
    name: 'feed',
    description: 'Feeds',
    parameters: { type: 'object', properties: { kg: { type: 'number' } } },
  },
];
const ASKED = { ...HI, tools: TOOLS };

const on = (api, info) => (fetch) =>
  modelOn({ address: 'http://localhost:1', api, fetch, impatient: true }, { ...INFO, ...info });

/** A guided model's server is told the same reply in the guided form. */
function inGuidedForm(parts) {
  const calls = parts
    .filter(({ call }) => call)
    .map(({ call, arguments: args }) => ({ name: call, arguments: args }));
  const stop = parts.findIndex(({ wait, error }) => wait ?? error);
  const answer = parts.map(({ text = '' }) => text).join('');
  const whole = JSON.stringify(calls.length > 0 ? { calls } : { answer });
  const thinking = parts.filter(({ thinking }) => thinking);
  return stop < 0
    ? [...thinking, { text: whole }]
    : [...(answer ? [{ text: whole.slice(0, -2) }] : []), parts[stop]];
}

describe.each([
  ['Ollama', on('ollama')],
  ['OpenAI-compatible', on('openai')],
  ['in the tab', (fetch) => tabModel({ fetchFor: () => fetch }, INFO)],
  ['guided, on Ollama', on('ollama', { guided: true }), inGuidedForm],
  ['guided, on an OpenAI-compatible server', on('openai', { guided: true }), inGuidedForm],
])('%s', (_name, make, translate = (parts) => parts) => {
  function scripted(parts, rest) {
    const seen = {};
    const script = (request, signal) => (
      Object.assign(seen, { request, signal }),
      { parts: translate(parts), ...rest }
    );
    const simulator = createSimulator({
      models: [{ name: 'pony', capabilities: ['completion', 'tools', 'thinking'] }],
      script,
    });
    return {
      seen,
      model: make((url, init) =>
        simulator(new Request(`http://localhost${new URL(url).pathname}`, init)),
      ),
    };
  }

  test('streams thinking and text, however the bytes are cut, and ends once with its usage', async () => {
    const text = 'Häy 🐴 is "dry" grass.\nYes.';
    const { model } = scripted([{ thinking: 'Hm' }, { text }], { bytesPerWrite: 61 });
    const heard = await hearFrom(model, ASKED);
    expect(heard).toMatchObject({ text, thinking: 'Hm', last: { type: 'done', reason: 'stop' } });
    expect(
      Math.min(heard.pieces, heard.last.usage.promptTokens, heard.last.usage.replyTokens),
    ).toBeGreaterThan(3);
    expect(model.name).toBe('pony@barn');
  });

  test('gives calls whole, and in order', async () => {
    const { model } = scripted([1, 2].map((kg) => ({ call: 'feed', arguments: { kg } })));
    expect(await hearFrom(model, ASKED)).toMatchObject({
      text: '',
      calls: [1, 2].map((kg) => ({ name: 'feed', arguments: { kg } })),
      last: { type: 'done' },
    });
  });

  test('sends the tools, and earlier calls with their results', async () => {
    const { model, seen } = scripted([{ text: 'Done' }]);
    const messages = [
      { role: 'system', content: 'Be kind' },
      ...HI.messages,
      {
        role: 'assistant',
        content: '',
        calls: [{ id: 'a', name: 'feed', arguments: { kg: 7315 } }],
      },
      { role: 'tool', callId: 'a', name: 'feed', content: 'Munch' },
    ];
    await hearFrom(model, { ...ASKED, messages });
    expect(JSON.stringify(seen.request)).toMatch(/Be kind.*7315.*Munch/);
    expect(JSON.stringify(seen.request)).toContain('Feeds');
  });

  test('says that a reply was cut at the length limit', async () => {
    const { model } = scripted([{ text: 'word '.repeat(50) }]);
    const heard = await hearFrom(model, { ...ASKED, options: { num_predict: 20 } });
    expect(heard).toMatchObject({
      text: expect.stringMatching(/^word word/),
      last: { reason: 'length' },
    });
  });

  test('fails, without throwing, before a reply and in the middle of one', async () => {
    const early = await hearFrom(scripted([{ error: 'No key', status: 401 }]).model, ASKED);
    expect(early.last.failure).toMatchObject({
      kind: 'unauthorized',
      status: 401,
      detail: 'No key',
    });
    const late = await hearFrom(
      scripted([{ text: 'Half' }, { error: 'unexpectedly stopped' }]).model,
      ASKED,
    );
    expect(late).toMatchObject({ text: 'Half', last: { type: 'failed' } });
    const absent = await hearFrom(
      make(() => Promise.reject(new TypeError('Failed to fetch'))),
      ASKED,
    );
    expect(absent.last.failure.kind).toBe('unreachable');
  });

  test('ends with no last chunk when it is stopped, and closes the request', async () => {
    const { model, seen } = scripted([{ text: 'Half' }, { wait: new Promise(() => {}) }]);
    const [stop, types] = [new AbortController(), new Set()];
    for await (const { type } of model.reply(ASKED, stop.signal)) {
      types.add(type);
      stop.abort();
    }
    expect([[...types], seen.signal.aborted]).toEqual([['text'], true]);
    expect((await hearFrom(model, ASKED, stop.signal)).last).toBeUndefined();
  });

  test('closes the request when its reader leaves', async () => {
    const { model, seen } = scripted([{ text: 'Half' }, { wait: new Promise(() => {}) }]);
    const reply = model.reply(ASKED, new AbortController().signal)[Symbol.asyncIterator]();
    await reply.next();
    await Promise.all([once(seen.signal, 'abort'), reply.return()]);
    expect(seen.signal.aborted).toBe(true);
  });
});

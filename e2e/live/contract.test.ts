// What Paddock relies on, asked of a real Ollama. It only reads, and generates a few tokens.
import { describe, expect, test } from 'vitest';
import { checkConnection } from '../../src/models/connection';
import { createOllamaModel } from '../../src/models/ollama/model';
import { readAddress } from '../../src/models/server/address';
import { pickModel } from '../../src/workbench/turn/model-choice';

const ORIGIN = 'http://127.0.0.1:5747';
const { OLLAMA_HOST, OLLAMA_MODEL, OLLAMA_TOKEN } = process.env;

async function findServer() {
  if (!OLLAMA_HOST)
    return { why: 'OLLAMA_HOST is not set. Try: OLLAMA_HOST=localhost npm run test:live' };
  const address = readAddress(OLLAMA_HOST);
  if (!address.ok) return { why: `OLLAMA_HOST cannot be read. ${address.message}` };
  const server = { address: address.value, token: OLLAMA_TOKEN };
  const connection = await checkConnection(server, {
    origin: ORIGIN,
    permission: async () => undefined,
  });
  if (!connection.ok)
    return { why: `there is no usable Ollama at ${server.address} (${connection.problem}).` };
  const info = pickModel(
    OLLAMA_MODEL,
    connection.models.filter(({ cloud }) => !cloud),
    {},
  );
  return info
    ? { server, info, version: connection.version }
    : { why: 'the server has cloud models only.' };
}

const { why, server, info, version } = await findServer();
process.stderr.write(
  why
    ? `\nNothing was tested: ${why}\n\n`
    : `\n${info.simulated ? 'SIMULATED ' : ''}Ollama ${version}, ${info.name}\n\n`,
);

async function ask(content, { name = info.name, messages = [], ...request } = {}) {
  const chunks = [];
  const body = {
    tools: [],
    think: false,
    ...request,
    messages: [{ role: 'user', content }, ...messages],
  };
  body.options = { temperature: 0, num_predict: 100, ...request.options };
  for await (const chunk of createOllamaModel(server, { name }).reply(
    body,
    new AbortController().signal,
  ))
    chunks.push(chunk);
  return chunks;
}

test.runIf(why && OLLAMA_HOST)('the Ollama at OLLAMA_HOST answers', () => expect.fail(why));

describe.skipIf(why)('the Ollama at OLLAMA_HOST', () => {
  test("allows the app's origin", async () => {
    const headers = { origin: ORIGIN, 'access-control-request-method': 'POST' };
    const response = await fetch(`${server.address}/api/chat`, { method: 'OPTIONS', headers });
    expect([ORIGIN, '*']).toContain(response.headers.get('access-control-allow-origin'));
  });

  test('streams a reply, stops at num_predict, and counts the tokens', async () => {
    const chunks = await ask('Count from one to fifty.', { options: { num_predict: 4 } });
    expect(chunks.length).toBeGreaterThan(1);
    expect(chunks.at(-1)).toMatchObject({
      type: 'done',
      reason: 'length',
      usage: { replyTokens: 4 },
    });
  });

  test('refuses a prompt that does not fit, rather than cutting it', async () => {
    const [{ failure }] = await ask('one '.repeat(20_000), { options: { num_ctx: 256 } });
    expect(failure.kind).toBe('context');
  });

  test('says that a model is not installed', async () => {
    const [{ failure }] = await ask('Hi', { name: 'paddock-absent-model' });
    expect(failure.kind).toBe('unknown-model');
  });

  test('takes tools and a result if the model has the capability, and refuses them if not', async () => {
    const parameters = { type: 'object', properties: { city: { type: 'string', minLength: 1 } } };
    const chunks = await ask('Weather in Graz?', {
      tools: [{ name: 'weather', description: 'Weather in a city', parameters }],
      messages: [
        {
          role: 'assistant',
          content: '',
          calls: [{ id: 'call_1', name: 'weather', arguments: { city: 'Graz' } }],
        },
        { role: 'tool', content: 'Fog', name: 'weather', callId: 'call_1' },
      ],
    });
    expect(chunks.at(-1)).toMatchObject(
      info.capabilities?.includes('tools') ? { type: 'done' } : { failure: { kind: 'no-tools' } },
    );
  });
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AWKWARD } from '../../formats/arbitrary.fixture';
import { toModelFailure } from './failure';
import { sendRequest } from './server';

const provokeFailure = (body, { status = 400, token, model = 'pony' } = {}) =>
  sendRequest(
    { token, fetch: async () => new Response(body, { status }) },
    'http://localhost:1',
    {},
  ).catch((error) => toModelFailure(error, model, false));

test("an error's status and words are kept, in Ollama's shape and in OpenAI's", async () => {
  const shape = fc.constantFrom(
    (error) => ({ error }),
    (message) => ({ error: { message } }),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 400, max: 599 }),
      AWKWARD,
      shape,
      async (status, end, shape) => {
        const detail = `No: ${end}`;
        expect(await provokeFailure(JSON.stringify(shape(detail)), { status })).toMatchObject({
          status,
          detail,
        });
      },
    ),
  );
});

test("the figures of an overflow are found in each server's words", async () => {
  const tokens = fc.integer({ min: 1, max: 1e7 });
  const wording = fc.constantFrom(
    (promptTokens, contextTokens) => ({
      message: 'exceed_context_size_error',
      n_prompt_tokens: promptTokens,
      n_ctx: contextTokens,
    }),
    (promptTokens, contextTokens) =>
      `request (${promptTokens} tokens) exceeds the available context size (${contextTokens} tokens)`,
    (promptTokens, contextTokens) =>
      `The maximum context length is ${contextTokens} tokens, but you requested ${promptTokens} tokens`,
  );
  await fc.assert(
    fc.asyncProperty(tokens, tokens, wording, async (promptTokens, contextTokens, wording) => {
      const body = JSON.stringify({ error: wording(promptTokens, contextTokens) });
      expect(await provokeFailure(body)).toMatchObject({
        kind: 'context',
        promptTokens,
        contextTokens,
      });
    }),
  );
});

test('no part of a token is shown where a long refusal is cut', async () => {
  const token = 'secret-oats-1234';
  const { detail } = await provokeFailure(`${'.'.repeat(390)}${token}`, { token });
  expect(detail).not.toContain('secret');
});

test.each([
  ['hf.co/a/b-1.5:Q4_0', 'hf.co/a/b-1.5:Q4_0'],
  ['a; echo $(b)', "'a; echo $(b)'"],
])('the command that pulls %j has it as one word', async (model, word) => {
  const { message } = await provokeFailure(`{"error":"model 'a' not found"}`, { model });
  expect(message.split('ollama pull ')[1]).toBe(word);
});

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  AWKWARD,
  cut,
  CUTS,
  expectClear,
  JSON_VALUE,
  mutated,
} from '../../formats/arbitrary.fixture';
import { parseLines, RECORDED } from '../../simulator/recorded.fixture';
import { createSimulator } from '../../simulator/simulator';
import { collectReply, GREETING, respondWith } from '../model.fixture';
import { findModel, hasCapability } from '../server/model-info';
import { listModels } from './list-models';
import { createOllamaModel, renderPrompt } from './model';

const collect = (fetch, request) =>
  collectReply(
    createOllamaModel({ address: 'http://localhost:1', fetch }, { name: 'pony' }),
    request,
  );

const collectBody = (body, status = 200) => collect(respondWith({ status, body }));
const replyLine = (content, rest) => JSON.stringify({ message: { content }, ...rest });

const FAILURES = [
  [/^too long with/, 'context'],
  [/^the runner dies/, 'crashed'],
  [/^unknown model/, 'unknown-model'],
  [/^tools on a model/, 'no-tools'],
  [/^thinking on a model/, 'no-thinking'],
  [/^required: true/, 'bad-schema'],
  [/^wrong method/, 'unreachable'],
  // These responses hold a rendered prompt and no reply.
  [/^rendered prompt|^too long: the oldest/, 'incomplete'],
  [/^no model|not a string|as a string|data: prefix|wrong type|keep_alive/, 'refused'],
];

describe.each(
  RECORDED.filter(({ request }) => request.path === '/api/chat' && request.method !== 'OPTIONS'),
)('$name', ({ title, response }) => {
  const kind = FAILURES.find(([pattern]) => pattern.test(title))?.[1];

  test(kind ? `fails as ${kind}` : 'is read whole', async () => {
    const reply = await collect(respondWith(response));
    if (kind) return expect(reply.last.failure.kind).toBe(kind);
    const lines = parseLines(response.body);
    const joined = (key) => lines.map(({ message }) => message[key] ?? '').join('');
    const [, tagged = '', text] = /^(?:<think>(.*)<\/think>)?(.*)$/s.exec(joined('content'));
    const last = lines.at(-1);
    expect(reply).toMatchObject({
      text,
      thinking: joined('thinking') + tagged,
      calls: lines
        .flatMap(({ message }) => message.tool_calls ?? [])
        .map(({ id, function: { name, arguments: args } }) => ({ id, name, arguments: args })),
      last: { type: 'done', reason: last.done_reason === 'length' ? 'length' : 'stop' },
    });
    const { promptTokens, replyTokens, replyMs } = reply.last.usage;
    expect([promptTokens, replyTokens, replyMs]).toEqual([
      last.prompt_eval_count,
      last.eval_count,
      last.eval_duration && last.eval_duration / 1e6,
    ]);
  });
});

test.each(RECORDED.filter(({ request }) => request.body?._debug_render_only))(
  'the rendered prompt is read from: $name',
  async ({ request, response }) => {
    const server = { address: 'http://localhost:1', fetch: respondWith(response) };
    expect(await renderPrompt(server, request.body, new AbortController().signal)).toMatch(
      /^<\|im_start\|>system\n.*assistant\n$/s,
    );
  },
);

test('an overflow is explained in words, with both figures', async () => {
  const { response } = RECORDED.find(({ title }) => title === 'too long with truncate false');
  expect((await collect(respondWith(response))).last.failure).toEqual({
    kind: 'context',
    status: 400,
    message:
      "The conversation does not fit in the model's context: it takes 355 tokens, and there is room for 256.",
    promptTokens: 355,
    contextTokens: 256,
  });
});

test.each([
  [
    'a line that is not JSON',
    `${replyLine('a')}\n{"mess\n${replyLine('b', { done: true })}`,
    'incomplete',
  ],
  ['a null line', `${replyLine('a')}\nnull\n`, 'incomplete'],
  ['an end inside a line', `${replyLine('a')}\n{"mess`, 'incomplete'],
  ['no last line', `${replyLine('a')}\n`, 'incomplete'],
  [
    'a call with no name',
    `${replyLine('a')}\n{"message":{"tool_calls":[{}]},"done":true}`,
    'broken-call',
  ],
  [
    'an error that is an object',
    `${replyLine('a')}\n{"error":{"type":"exceed_context_size_error"}}`,
    'context',
  ],
])('%s fails the reply and keeps the text', async (_name, body, kind) => {
  expect(await collectBody(body)).toMatchObject({ text: 'a', last: { failure: { kind } } });
});

test.each([
  [401, 'unauthorized'],
  [503, 'busy'],
  [502, 'refused'],
])('a bare status %d fails as %s', async (status, kind) => {
  expect((await collectBody('', status)).last.failure).toMatchObject({
    kind,
    detail: `Status ${status}`,
  });
});

test('a reply split inside lines and characters is read whole', async () => {
  const simulator = createSimulator({
    models: [{ name: 'pony', capabilities: ['completion'] }],
    script: () => ({ parts: [{ line: replyLine('🐴 ñ', { done: true }) }], bytesPerWrite: 1 }),
  });
  expect((await collect((url, init) => simulator(new Request(url, init)))).text).toBe('🐴 ñ');
});

test('the request forbids silent truncation, and pairs results with calls', async () => {
  let body;
  const messages = [
    { role: 'user', content: 'Add' },
    {
      role: 'assistant',
      content: '',
      thinking: 'Hm',
      calls: [{ id: 'c', name: 'add', arguments: { a: 1 } }],
    },
    { role: 'tool', content: '1', name: 'add', callId: 'c', logs: [] },
  ];
  await collect(
    async (_url, init) => {
      body = JSON.parse(init.body);
      return new Response('');
    },
    {
      messages,
      tools: [],
      think: false,
    },
  );
  expect(body).toEqual({
    model: 'pony',
    stream: true,
    truncate: false,
    shift: false,
    think: false,
    messages: [
      { role: 'user', content: 'Add' },
      {
        role: 'assistant',
        content: '',
        thinking: 'Hm',
        tool_calls: [{ id: 'c', function: { index: 0, name: 'add', arguments: { a: 1 } } }],
      },
      { role: 'tool', content: '1', tool_name: 'add', tool_call_id: 'c' },
    ],
  });
});

test('a reader that leaves early closes the connection', async () => {
  let signal;
  const fetch = async (_url, init) => {
    signal = init.signal;
    return new Response(`${replyLine('a')}\n${replyLine('b')}\n`);
  };
  const model = createOllamaModel({ address: 'http://localhost:1', fetch }, { name: 'pony' });
  for await (const chunk of model.reply(GREETING, new AbortController().signal)) if (chunk) break;
  expect(signal.aborted).toBe(true);
});

test('text, thinking and arguments arrive exactly, wherever the bytes are cut', async () => {
  const message = fc.record({ content: AWKWARD, thinking: AWKWARD, value: JSON_VALUE });
  const ending = fc.constantFrom('\n', '\r\n', '\n\n');
  await fc.assert(
    fc.asyncProperty(
      fc.array(message, { maxLength: 3 }),
      ending,
      CUTS,
      async (messages, ending, cuts) => {
        const calls = messages.map(({ value }) => ({ name: 'a', arguments: { value } }));
        const lines = messages.map(({ content, thinking }, index) =>
          JSON.stringify({
            message: { content, thinking, tool_calls: [{ function: calls[index] }] },
          }),
        );
        const bytes = new TextEncoder().encode(
          [...lines, replyLine('', { done: true })].join(ending),
        );
        expect(await collectBody(ReadableStream.from(cut(bytes, cuts)))).toMatchObject({
          text: messages.map(({ content }) => content).join(''),
          thinking: messages.map(({ thinking }) => thinking).join(''),
          calls,
          last: { type: 'done' },
        });
      },
    ),
  );
});

test('a mutated reply ends once, as done or with a clear failure', async () => {
  const lines = mutated([
    {
      message: { content: 'a', tool_calls: [{ id: 'c', function: { name: 'a', arguments: {} } }] },
    },
    { message: { thinking: 'b' }, error: '', done: true, eval_count: 1 },
  ]);
  await fc.assert(
    fc.asyncProperty(lines, async (lines) => {
      const { last } = await collectBody(lines.map((line) => JSON.stringify(line)).join('\n'));
      if (last.type !== 'done') expectClear(`${last.failure.message} ${last.failure.detail}`);
    }),
  );
});

const listWithResponse = (body) =>
  listModels(
    { address: 'http://localhost:1', fetch: async () => Response.json(body) },
    new AbortController().signal,
  );

test('a mutated list of models gives models that can be used, or is no list', async () => {
  const details = { family: 'a', parameter_size: '1B', context_length: 9 };
  const model_info = { 'general.architecture': 'a', 'a.context_length': 9 };
  const models = [
    { name: 'a', size: 1, capabilities: ['tools'], details },
    { name: 'b', model_info },
  ];
  await fc.assert(
    fc.asyncProperty(mutated({ models }), async (body) => {
      const listed = await listWithResponse(body).catch((error) => {
        expect(error).toBeInstanceOf(SyntaxError);
        return [];
      });
      for (const model of listed) {
        const { name, capabilities = [], bytes = 0, parameterSize = '' } = model;
        expect([findModel([model], name), typeof bytes, typeof parameterSize]).toEqual([
          model,
          'number',
          'string',
        ]);
        for (const capability of capabilities)
          expect(hasCapability(model, capability.toString())).toBe(true);
      }
    }),
  );
});

test('a model with no name is left out, and one with odd fields is listed without them', async () => {
  const models = [
    null,
    { name: 7 },
    { name: 'a', capabilities: {}, size: 'big', model_info: null },
  ];
  expect(await listWithResponse({ models })).toEqual([
    { name: 'a', cloud: false, simulated: false },
  ]);
});

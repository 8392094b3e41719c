import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import {
  AWKWARD,
  cut,
  CUTS,
  expectClear,
  JSON_VALUE,
  mutated,
} from '../../formats/arbitrary.fixture';
import { RECORDED_V1 } from '../../simulator/recorded.fixture';
import { collectReply, GREETING, respondWith } from '../model.fixture';
import { readAddress } from '../server/address';
import { listOpenAiModels } from './list-models';
import { createOpenAiModel } from './model';

const address = 'http://localhost:1';
const collect = (fetch, request, server, signal) =>
  collectReply(createOpenAiModel({ address, fetch, ...server }, { name: 'pony' }), request, signal);
const event = (delta, finish_reason) =>
  `data: ${JSON.stringify({ choices: [{ delta, finish_reason }] })}\n\n`;
const collectBody = (body, status = 200) => collect(respondWith({ status, body }));
const fragment = (index, id, name, args) =>
  event({ tool_calls: [{ index, id, function: { name, arguments: args } }] });
const END = event({}, 'tool_calls');
const graz = { name: 'get_weather', arguments: { city: 'Graz' } };

const EXPECTED = [
  [/^reasoning/, { thinking: 'Four and five make nine.', text: '9' }],
  [
    /^streamed text.*llama.cpp/,
    { last: { usage: { promptTokens: 32, replyTokens: 10, promptMs: 70.286, replyMs: 518.084 } } },
  ],
  [
    /^streamed text/,
    {
      text: expect.stringMatching(/^Hello! How .* today\?$/),
      last: { usage: { promptTokens: 22, replyTokens: 10 } },
    },
  ],
  [/^two calls in fragments/, { calls: [graz], last: { reason: 'length' } }],
  [
    /^too long/,
    { last: { failure: { kind: 'context', promptTokens: 1129, contextTokens: 1024 } } },
  ],
  [/^a tool call/, { calls: [{ ...graz, id: 'call_bft4asrn' }], last: { reason: 'stop' } }],
  [/not streamed/, { text: 'Graz is foggy at 4 °C.', last: { usage: { replyTokens: 12 } } }],
  [/^cut by/, { text: '1, ', last: { reason: 'length' } }],
  [/^unknown model/, { last: { failure: { kind: 'unknown-model' } } }],
  [/^arguments sent back/, { last: { failure: { kind: 'refused', status: 400 } } }],
];

describe('recorded traffic', () => {
  test.each(RECORDED_V1.filter(({ request }) => request.body))(
    '$name',
    async ({ name, response }) => {
      expect(await collect(respondWith(response))).toMatchObject(
        EXPECTED.find(([pattern]) => pattern.test(name))[1],
      );
    },
  );

  test('gives the same wherever it is cut, and never passes for whole when it ends early', async () => {
    const { body } = RECORDED_V1.find(({ title }) => title === 'a tool call').response;
    const whole = await collectBody(body);
    const finish = body.indexOf('"finish_reason":"tool_calls"');
    await fc.assert(
      fc.asyncProperty(fc.nat(finish), async (position) => {
        const pieces = [body.slice(0, position), body.slice(position)].map((piece) =>
          Buffer.from(piece.replaceAll('\n', '\r\n')),
        );
        expect(await collect(async () => new Response(ReadableStream.from(pieces)))).toEqual(whole);
        expect(await collectBody(body.slice(0, position))).toMatchObject({
          calls: [],
          last: { failure: { kind: 'incomplete' } },
        });
      }),
    );
  });

  test.each([
    ['llama.cpp', [{ name: 'qwen', fixedWindow: 1024, trainedLength: 32_768, simulated: false }]],
    ['Ollama', { length: 4, 0: { name: 'qwen2.5-coder:1.5b', fixedWindow: Infinity } }],
  ])('lists the models of %s', async (server, models) => {
    const { response } = RECORDED_V1.find(
      (entry) => entry.title === 'models' && entry.server.startsWith(server),
    );
    expect(await listOpenAiModels({ address, fetch: respondWith(response) })).toMatchObject(models);
  });
});

test.each([
  [
    'interleaved',
    fragment(0, 'a', 'f', '{"x"') + fragment(1, 'b', 'g', '{}') + fragment(0, '', '', ':1}'),
    [{ x: 1 }, {}],
  ],
  [
    'under one index',
    fragment(0, 'a', 'f', '{"x":1}') + fragment(0, 'b', 'f', '{"x":2}'),
    [{ x: 1 }, { x: 2 }],
  ],
  [
    'with no index or id',
    fragment(undefined, '', 'f', '{"x":1}') + fragment(undefined, '', 'f', '{"x":2}'),
    [{ x: 1 }, { x: 2 }],
  ],
  [
    'with the name repeated',
    fragment(0, 'a', 'f', '{"x"') + fragment(0, 'a', 'f', ':1}'),
    [{ x: 1 }],
  ],
  ['with no arguments', fragment(0, 'a', 'f', ''), [{}]],
  ['encoded twice', fragment(0, 'a', 'f', '"{\\"x\\":1}"'), [{ x: 1 }]],
  ['as an object', fragment(0, 'a', 'f', { x: 1 }), [{ x: 1 }]],
])('calls %s are read', async (_how, body, args) => {
  expect((await collectBody(body + END)).calls.map((call) => call.arguments)).toEqual(args);
});

test.each(['{"x":', "{'x': 1}", '[1]'])(
  'the arguments %s fail the reply, and none of its calls is made',
  async (text) => {
    const reply = await collectBody(
      fragment(0, 'a', 'f', '{}') + fragment(1, 'b', 'f', text) + END,
    );
    expect(reply).toMatchObject({
      calls: [],
      last: { failure: { kind: 'broken-call', detail: expect.stringContaining(text) } },
    });
  },
);

test('reasoning is read under either name, and once under both', async () => {
  const body =
    event({ reasoning: 'a' }) +
    event({ reasoning_content: 'b' }) +
    event({ reasoning: 'c', reasoning_content: 'c' }, 'stop');
  expect((await collectBody(body)).thinking).toBe('abc');
});

test('a request has the key, options under their names, and arguments as text', async () => {
  const fetch = vi.fn(respondWith({ status: 401, body: '{"error":{"message":"Bad key s3cret"}}' }));
  const messages = [
    ...GREETING.messages,
    { role: 'assistant', content: '', calls: [{ id: 'a', name: 'f', arguments: { x: 1 } }] },
  ];
  const request = {
    messages,
    tools: [],
    think: false,
    format: 'json',
    options: { num_predict: 9, num_ctx: 99, seed: 1 },
  };
  expect((await collect(fetch, request, { token: 's3cret' })).last.failure.detail).toBe(
    'Bad key …',
  );
  const [url, { headers, body }] = fetch.mock.calls[0];
  expect([url, headers.get('authorization')]).toEqual([
    `${address}/v1/chat/completions`,
    'Bearer s3cret',
  ]);
  expect(JSON.parse(body)).toMatchObject({
    max_tokens: 9,
    seed: 1,
    reasoning_effort: 'none',
    response_format: { type: 'json_object' },
    messages: [{}, { tool_calls: [{ function: { arguments: '{"x":1}' } }] }],
  });
  expect(body).not.toContain('num_ctx');
});

test.each([
  ['box:8080/v1/', 'http://box:8080'],
  ['http://box/v1/chat/completions', 'http://box'],
  ['https://box/v1beta/openai', 'https://box/v1beta/openai'],
  ['https://box/api/v1', 'https://box/api'],
])('the address %s is %s', (typed, value) => {
  expect(readAddress(typed, 'openai').value).toBe(value);
});

describe('a server that is busy', () => {
  afterEach(() => vi.useRealTimers());

  async function measureRetryGaps(refusals, server, signal) {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });
    const times = [];
    const fetch = () =>
      respondWith(
        refusals[times.push(Date.now()) - 1] ?? { body: event({ content: 'Hi' }, 'stop') },
      )();
    let reply;
    void collect(fetch, GREETING, server, signal).then((all) => (reply = all));
    while (!reply) await new Promise(setImmediate).then(() => vi.advanceTimersToNextTimerAsync());
    return { ...reply, gaps: times.slice(1).map((time, index) => time - times[index]) };
  }

  test('is asked again after longer and longer, and then given up', async () => {
    const { gaps, last } = await measureRetryGaps(Array(9).fill({ status: 503 }));
    expect(gaps.map((ms) => 2 ** Math.ceil(Math.log2(ms / 1000)))).toEqual([1, 2, 4, 8]);
    expect(last.failure.kind).toBe('busy');
  });

  test('is given the time that it asks for, within a minute', async () => {
    const after = (seconds) => [{ status: 429, headers: { 'retry-after': seconds } }];
    expect(await measureRetryGaps(after('7'))).toMatchObject({ gaps: [7000], text: 'Hi' });
    expect(await measureRetryGaps(after('3600'))).toMatchObject({
      gaps: [],
      last: { failure: { kind: 'busy' } },
    });
  });

  test('is not asked again by a load test, or after Stop', async () => {
    expect((await measureRetryGaps([{ status: 429 }], { skipRetries: true })).gaps).toEqual([]);
    expect((await measureRetryGaps([{ status: 429 }], {}, AbortSignal.abort())).gaps).toEqual([]);
  });
});

test('calls come back whole from fragments that take turns, wherever the bytes are cut', async () => {
  const planned = fc.array(fc.tuple(JSON_VALUE, CUTS), { maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(AWKWARD, planned, CUTS, async (text, planned, cuts) => {
      const calls = planned.map(([value], position) => ({
        id: `c${position}`,
        name: 'a',
        arguments: { value },
      }));
      const fragments = calls.flatMap(({ id, name, arguments: args }, index) =>
        cut(JSON.stringify(args), planned[index][1]).map((piece, position) => [
          position,
          position === 0
            ? fragment(index, id, name, piece)
            : fragment(index, undefined, undefined, piece),
        ]),
      );
      const events = fragments.sort(([a], [b]) => a - b).map(([, entry]) => entry);
      const bytes = new TextEncoder().encode(event({ content: text }) + events.join('') + END);
      const reply = await collectBody(ReadableStream.from(cut(bytes, cuts)));
      expect([reply.text, reply.calls, reply.last.type]).toEqual([text, calls, 'done']);
    }),
  );
});

test('a mutated reply ends once, as done or with a clear failure', async () => {
  const tool_calls = [{ index: 0, id: 'c', function: { name: 'a', arguments: '{}' } }];
  const events = mutated([
    { choices: [{ delta: { content: 'a', reasoning: 'b', tool_calls } }] },
    { choices: [{ finish_reason: 'stop' }], usage: { prompt_tokens: 1 }, error: null },
  ]);
  await fc.assert(
    fc.asyncProperty(events, async (events) => {
      const { last } = await collectBody(
        events.map((entry) => `data: ${JSON.stringify(entry)}\n\n`).join(''),
      );
      if (last.type !== 'done') expectClear(`${last.failure.message} ${last.failure.detail}`);
    }),
  );
});

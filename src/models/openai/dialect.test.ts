import { describe, expect, test } from 'vitest';
import { collectReply, GREETING } from '../model.fixture';
import { createOpenAiModel } from './model';

const event = (delta, finish_reason) =>
  `data: ${JSON.stringify({ choices: [{ delta, finish_reason }] })}\n\n`;
const HELLO = event({ content: 'Hello' }, 'stop');
const calling = (name, rest) =>
  event(
    { tool_calls: [{ index: 0, id: 'c1', function: { name, arguments: '{}' }, ...rest }] },
    'tool_calls',
  );
const afterCall = (reply) => ({
  tools: [],
  messages: [
    ...GREETING.messages,
    { role: 'assistant', content: '', calls: [{ id: 'c1', name: 'f', arguments: {} }], ...reply },
    { role: 'tool', callId: 'c1', content: '42' },
  ],
});

/** `answer` gives the stream for a request's body, or the JSON of a refusal. */
function connect(answer) {
  const bodies = [];
  async function fetch(_url, init) {
    bodies.push(JSON.parse(init.body));
    const reply = answer(bodies.at(-1));
    return typeof reply === 'string' ? new Response(reply) : Response.json(reply, { status: 400 });
  }
  const model = createOpenAiModel({ address: 'http://localhost:1', fetch }, { name: 'pony' });
  return { bodies, ask: (request) => collectReply(model, { ...GREETING, ...request }) };
}

describe('a refused request', () => {
  const forbidden = (...loc) => ({ type: 'extra_forbidden', loc: ['body', ...loc] });

  test.each([
    [
      'an unknown field',
      { options: { top_k: 5, temperature: 0 } },
      (body) =>
        body.top_k && { error: { message: 'Unrecognized request argument supplied: top_k' } },
      { temperature: 0 },
    ],
    [
      'several fields at once',
      { options: { seed: 7 } },
      (body) =>
        body.stream_options && {
          message: { detail: [forbidden('seed'), forbidden('stream_options')] },
        },
      { random_seed: 7 },
    ],
    [
      'a field that has a new name',
      { options: { num_predict: 9 } },
      (body) =>
        body.max_tokens && {
          error: "Unsupported parameter: 'max_tokens'. Use 'max_completion_tokens'.",
        },
      { max_completion_tokens: 9 },
    ],
    [
      'any JSON',
      { format: 'json' },
      (body) =>
        body.response_format.type === 'json_object' && {
          error: 'Only json_schema or text is taken as a response format.',
        },
      { response_format: { json_schema: { schema: { type: 'object' } } } },
    ],
    [
      'a schema',
      { format: { required: ['hay'] } },
      (body) =>
        body.response_format.json_schema && {
          error: 'This response_format type is unavailable now',
        },
      { messages: [{ role: 'system', content: expect.stringContaining('"hay"') }, {}] },
    ],
    [
      'a prompt that does not ask for JSON',
      { format: 'json' },
      (body) => body.messages.length === 1 && { error: "'messages' must contain the word 'json'" },
      { messages: [{ content: 'Reply with JSON.' }, {}] },
    ],
    [
      'reasoning',
      afterCall({ thinking: 'Hm.' }),
      (body) =>
        body.messages[1].reasoning_content && {
          detail: [forbidden('messages', 1, 'reasoning_content')],
        },
      { messages: [{}, { tool_calls: [{ id: 'c1' }] }, {}] },
    ],
    [
      'a reply without reasoning',
      afterCall(),
      (body) =>
        !('reasoning_content' in body.messages[1]) && {
          error: 'The `reasoning_content` must be passed back.',
        },
      { messages: [{}, { reasoning_content: '' }, {}] },
    ],
    [
      'a call without a signature',
      afterCall(),
      (body) =>
        !body.messages[1].tool_calls[0].extra_content && {
          error: 'Function call is missing a thought_signature',
        },
      { messages: [{}, { tool_calls: [{ extra_content: { google: {} } }] }, {}] },
    ],
  ])(
    'is sent again, once, when the server refuses %s',
    async (_what, request, refuse, accepted) => {
      const { ask, bodies } = connect((body) => refuse(body) || HELLO);
      expect((await ask(request)).text).toBe('Hello');
      await ask(request);
      expect(bodies).toMatchObject([{}, accepted, accepted]);
    },
  );

  test('gets ids of nine characters, the same for a call and its result', async () => {
    const { ask, bodies } = connect(({ messages }) =>
      /^[a-z\d]{9}$/i.test(messages[2].tool_call_id)
        ? HELLO
        : { error: 'Tool call IDs should have length 9!' },
    );
    expect((await ask(afterCall())).text).toBe('Hello');
    const [, reply, result] = bodies[1].messages;
    expect(reply.tool_calls[0].id).toBe(result.tool_call_id);
  });

  test.each([
    ["'temperature' must be between 0 and 2", 1],
    ["Unknown parameter: 'tools'", 1],
    ['The stream is not allowed to stop here', 1],
    ['Tool call id is wrong', 1],
    ["Unknown parameter: 'temperature'", 2],
  ])('fails in the server’s words if they stay %j', async (message, requests) => {
    const { ask, bodies } = connect(() => ({ object: 'error', message }));
    const { last } = await ask({
      options: { temperature: 9, stop: ['.'] },
      tools: [{ name: 'f' }],
    });
    expect([last.failure.detail, bodies.length]).toEqual([message, requests]);
  });
});

describe('within a turn', () => {
  const thinkingPart = { type: 'thinking', thinking: [{ type: 'text', text: 'Plan' }] };

  test.each([{ reasoning_content: 'Plan' }, { reasoning: 'Plan' }, { content: [thinkingPart] }])(
    '%j goes back as it came, and not in the next turn',
    async (delta) => {
      const extra_content = { google: { thought_signature: 'U0lH' } };
      const { ask, bodies } = connect(() => event(delta) + calling('f', { extra_content }));
      const request = afterCall({ thinking: (await ask()).thinking });
      await ask(request);
      await ask({ messages: [...request.messages, ...GREETING.messages] });
      expect(bodies[1].messages[1]).toMatchObject({ ...delta, tool_calls: [{ extra_content }] });
      expect(JSON.stringify(bodies[2])).not.toMatch(/Plan|U0lH/);
    },
  );
});

test('a name that strict servers refuse is sent in a valid form, and read back', async () => {
  const tools = ['a.b', 'a_b', 'é'.repeat(70)].map((name) => ({ name }));
  const { ask, bodies } = connect((body) => calling(body.tools[0].function.name));
  expect((await ask({ tools })).calls).toMatchObject([{ name: 'a.b' }]);
  const names = bodies[0].tools.map((tool) => tool.function.name);
  expect(new Set(names.filter((name) => /^[\w-]{1,64}$/.test(name))).size).toBe(3);
});

test('content in parts is read whole, and a part that cannot be shown fails the reply', async () => {
  const parts = [
    { type: 'thinking', thinking: [{ type: 'text', text: 'Hm.' }] },
    { type: 'text', text: 'Do not' },
  ];
  const read = (content) =>
    connect(() => event({ content }) + event({ content: ' delete it.' }, 'stop')).ask();
  expect(await read(parts)).toMatchObject({ thinking: 'Hm.', text: 'Do not delete it.' });
  expect((await read([{ type: 'image_url' }])).last.failure.kind).toBe('incomplete');
});

test.each([
  ['eos', { reason: 'stop' }],
  ['model_length', { reason: 'length' }],
  ['content_filter', { failure: { message: expect.stringContaining('content filter') } }],
  ...['abort', 'error', 'insufficient_system_resource'].map((reason) => [
    reason,
    { failure: { kind: 'incomplete', detail: expect.stringContaining(reason) } },
  ]),
])('the finish reason %s', async (reason, last) => {
  expect(await connect(() => event({ content: 'Half' }, reason)).ask()).toMatchObject({
    text: 'Half',
    last,
  });
});

// `paddock api` with the real `openai` and `ollama` packages.
import { readdir } from 'node:fs/promises';
import path from 'node:path';
import OpenAI from 'openai';
import { ADD, ask, CLERK, test, TOKEN, WEIGH } from './setup/api';
import { Collector } from './setup/collector';
import { paddock, serving } from './setup/command';
import { callTo, gate, MODEL, text } from './setup/ollama';
import { expect } from './setup/test';

const PNG =
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==';

const weighing = (weighed = []) => ({
  type: 'function',
  function: {
    ...WEIGH.function,
    parse: JSON.parse,
    function: ({ tag }) => (weighed.push(tag), `${tag} weighs 500 kg`),
  },
});

test('both APIs list the agents and scenarios, and answer with a tool that runs in the sandbox', async ({
  startApi,
  ollama,
}) => {
  const { url, completions, client } = await startApi({ scenarios: [{ name: 'Front desk' }] });
  const { models } = new OpenAI({ baseURL: `${url}/v1`, apiKey: TOKEN });
  expect((await models.list()).data.map(({ id }) => id)).toEqual(['Clerk', 'Front desk']);
  expect((await models.retrieve('Front desk')).id).toBe('Front desk');
  expect((await client.list()).models.map(({ name }) => name)).toEqual(['Clerk', 'Front desk']);
  expect((await client.show({ model: 'Clerk:latest' })).capabilities).toContain('tools');

  ollama.reply(callTo('add', { a: 2, b: 3 }), text('It is 5.'));
  const reply = await completions.create(ask('Sum', { temperature: 0.5, max_tokens: 99 }));
  expect(reply.choices).toMatchObject([
    { message: { content: 'It is 5.' }, finish_reason: 'stop' },
  ]);
  expect(reply.usage.completion_tokens).toBeGreaterThan(0);
  expect(ollama.requests[0].options).toMatchObject({ temperature: 0.5, num_predict: 99 });
  expect(ollama.requests[1].messages.map(({ content }) => content)).toEqual([
    'You are a clerk.',
    'Sum',
    '',
    '5',
  ]);

  ollama.reply([{ thinking: 'Hm' }, text('Hello')]);
  expect(await client.chat(ask('Hi', { think: true }))).toMatchObject({
    message: { content: 'Hello', thinking: 'Hm' },
    done: true,
    done_reason: 'stop',
  });
});

test('text reaches both clients while the model is still writing', async ({ startApi, ollama }) => {
  const { completions, client } = await startApi();
  const clients = [
    [
      () => completions.create(ask('Hi', { stream: true })),
      (chunk) => chunk.choices[0].delta.content,
    ],
    [() => client.chat(ask('Hi', { stream: true })), (chunk) => chunk.message.content],
  ];
  for (const [start, read] of clients) {
    const pause = gate();
    ollama.reply([text('One '), pause, text('two')]);
    let answer = '';
    for await (const chunk of await start()) {
      answer += read(chunk) ?? '';
      pause.open();
    }
    expect(answer).toBe('One two');
  }
});

for (const stream of [false, true]) {
  test(`an OpenAI client gets only valid calls to its own tool; stream: ${stream}`, async ({
    startApi,
    ollama,
  }) => {
    const { completions } = await startApi();
    const weighed = [];
    ollama.reply(callTo('weigh', { tag: 'heavy' }), callTo('weigh', { tag: '7' }), text('500 kg'));
    const runner = completions.runTools(ask('Weigh 7', { stream, tools: [weighing(weighed)] }));
    expect(await runner.finalContent()).toBe('500 kg');
    expect(weighed).toEqual([7]);
    expect(ollama.requests[1].messages.at(-1).content).toContain('bad-arguments');
    expect(ollama.requests[2].messages.at(-1)).toMatchObject({
      tool_name: 'weigh',
      content: '7 weighs 500 kg',
    });
  });

  test(`an Ollama client runs its own tool; stream: ${stream}`, async ({ startApi, ollama }) => {
    const { client } = await startApi();
    ollama.reply(callTo('weigh', { tag: 7 }), text('500 kg'));
    const request = ask('Weigh 7', { stream, tools: [WEIGH] });
    const parts = [];
    const answer = await client.chat(request);
    for await (const part of stream ? answer : [answer]) parts.push(part);
    const { message } = parts.find((part) => part.message.tool_calls);
    expect(message.tool_calls).toMatchObject([
      { function: { name: 'weigh', arguments: { tag: 7 } } },
    ]);
    request.messages.push(message, { role: 'tool', tool_name: 'weigh', content: '500' });
    expect((await client.chat({ ...request, stream: false })).message.content).toBe('500 kg');
    expect(ollama.lastResult()).toBe(500);
  });
}

test('a call that the model writes as text becomes a real call, and is in no chunk', async ({
  startApi,
  ollama,
}) => {
  const { completions } = await startApi({ tools: [], agents: [{ name: 'Clerk' }] }, [
    '--calls',
    'auto',
  ]);
  ollama.reply(
    text('{"name": "weigh", "arguments": {"tag": 7}}'),
    text('{"needs": [{"what": "weigh an animal", "tool": "weigh"}]}'),
    text('{"list": [{"tag": 7}]}'),
  );
  const { choices } = await completions
    .stream(ask('Weigh animal 7', { tools: [WEIGH] }))
    .finalChatCompletion();
  expect(choices).toMatchObject([
    {
      finish_reason: 'tool_calls',
      message: {
        content: null,
        tool_calls: [{ function: { name: 'weigh', arguments: '{"tag":7}' } }],
      },
    },
  ]);
});

test("another server with the same key continues a turn after the agent's own call and a handoff", async ({
  startApi,
  ollama,
}) => {
  const contents = {
    agents: [CLERK, { name: 'Vet', prompt: 'You are a vet.', tools: [] }],
    scenarios: [{ name: 'Farm', handoffs: [{ from: 'Clerk', to: 'Vet', tool: 'to_vet' }] }],
  };
  const [first, second, stranger] = [
    await startApi(contents, [], { PADDOCK_STATE_KEY: 'shared' }),
    await startApi(contents, [], { PADDOCK_STATE_KEY: 'shared' }),
    await startApi(contents),
  ];
  ollama.reply(
    callTo('add', { a: 4000, b: 321 }),
    callTo('to_vet'),
    callTo('weigh', { tag: 7 }),
    text('Done'),
  );
  const request = ask('Go', { model: 'Farm', tools: [WEIGH] });
  const [{ message }] = (await first.completions.create(request)).choices;
  request.messages.push(message, {
    role: 'tool',
    tool_call_id: message.tool_calls[0].id,
    content: '500',
  });

  await expect(stranger.completions.create(request)).rejects.toThrow(/400.*PADDOCK_STATE_KEY/);
  const otherTurn = {
    ...request,
    messages: request.messages.with(0, { role: 'user', content: 'Other' }),
  };
  await expect(second.completions.create(otherTurn)).rejects.toThrow(/^400/);
  ollama.reply(text('Done'));
  await second.completions.create({
    ...request,
    messages: [...request.messages, ...request.messages.slice(1)],
  });
  expect(JSON.stringify(ollama.requests.at(-1).messages).split('4321')).toHaveLength(2);
  await second.completions.create(request);
  const { messages } = ollama.requests.at(-1);
  expect(messages[0].content).toContain('You are a vet.');
  expect(messages.filter(({ role }) => role === 'tool').map(({ content }) => content)).toEqual([
    '4321',
    expect.any(String),
    '500',
  ]);
});

test('images and response formats reach the model', async ({ startApi, ollama }) => {
  const image = (url) =>
    ask([
      { type: 'text', text: 'See' },
      { type: 'image_url', image_url: { url } },
    ]);
  await expect(
    (await startApi()).completions.create(image(`data:image/png;base64,${PNG}`)),
  ).rejects.toThrow('cannot see images');
  ollama.configure({ models: [{ ...MODEL, capabilities: ['completion', 'tools', 'vision'] }] });
  const { completions, client } = await startApi();
  await expect(completions.create(image(`${ollama.url}/a.png`))).rejects.toThrow(
    'fetches no image',
  );

  const schema = { type: 'object', required: ['kg'] };
  ollama.reply(
    text('A dot'),
    [text('Adding.'), callTo('add', { a: 1, b: 1 })],
    text('{"kg":2}'),
    text('{}'),
  );
  await completions.create(image(`data:image/png;base64,${PNG}`));
  expect(ollama.requests[0].messages.at(-1)).toMatchObject({ content: 'See', images: [PNG] });
  const response_format = { type: 'json_schema', json_schema: { name: 'kg', schema } };
  expect(await completions.stream(ask('Go', { response_format })).finalContent()).toBe('{"kg":2}');
  await expect(client.chat(ask('Go', { format: schema }))).rejects.toMatchObject({
    status_code: 422,
  });
});

test("a failure has each API's own form, and forbids a retry once a tool has run", async ({
  startApi,
  ollama,
}) => {
  const { completions, client, post } = await startApi();
  await expect(completions.create(ask('Hi', { model: 'Nobody' }))).rejects.toMatchObject({
    status: 404,
    code: 'model_not_found',
  });
  await expect(client.chat(ask('Hi', { model: 'Nobody' }))).rejects.toMatchObject({
    status_code: 404,
    message: expect.stringContaining('Clerk'),
  });
  const invalid = [
    ['{', 'JSON'],
    [ask(5), 'messages.0.content'],
    [ask('Hi', { n: 2 }), 'one choice'],
    [ask('Hi', { tools: [{ function: ADD }] }), 'already a tool named add'],
    [
      ask('', {
        messages: [
          { role: 'user', content: 'Hi' },
          { role: 'tool', content: '5' },
        ],
      }),
      'belongs to no call',
    ],
  ];
  for (const [body, message] of invalid) {
    const response = await post('/v1/chat/completions', body);
    expect([response.status, (await response.json()).error.message]).toEqual([
      400,
      expect.stringContaining(message),
    ]);
  }
  expect(ollama.requests).toEqual([]);

  ollama.reply(callTo('add', { a: 1, b: 1 }), { error: 'out of memory' }, [
    text('Half'),
    { error: 'crashed' },
  ]);
  const failed = await post('/v1/chat/completions', ask('Hi', { stream: true }));
  expect([failed.status, failed.headers.get('x-should-retry')]).toEqual([502, 'false']);
  await expect(completions.stream(ask('Hi')).finalContent()).rejects.toThrow('crashed');
});

test("without an agent, the server's models keep their names, and a token is made up", async ({
  ollama,
}) => {
  const server = await serving(['api', '--port', '0', '--host', ollama.url], undefined, {
    PADDOCK_TOKEN: '',
  });
  const [url, apiKey] = server.url.split('\nToken: ');
  const client = new OpenAI({ baseURL: `${url}/v1`, apiKey });
  ollama.reply(text('Hello'));
  expect((await client.models.list()).data.map(({ id }) => id)).toEqual(['default', MODEL.name]);
  expect(
    (await client.chat.completions.create(ask('Hi', { model: MODEL.name }))).choices[0].message
      .content,
  ).toBe('Hello');
  expect(await server.stop()).toEqual([0, null]);
});

test('each turn is traced, and kept as a file that replays and that the page opens', async ({
  startApi,
  ollama,
  app,
}) => {
  const collector = await new Collector().start();
  const folder = test.info().outputPath('kept');
  const { completions, stop } = await startApi({}, ['--keep', folder, '--otlp', collector.url]);
  ollama.reply(callTo('add', { a: 2, b: 3 }), callTo('weigh', { tag: 5 }), text('500 kg'));
  await completions.runTools(ask('Weigh 2 + 3', { tools: [weighing()] })).done();
  await stop();
  await collector.close();
  expect([collector.faults, new Set(collector.spans.map(({ traceId }) => traceId)).size]).toEqual([
    [],
    2,
  ]);

  const files = (await readdir(folder)).sort().map((name) => path.join(folder, name));
  expect(files).toHaveLength(2);
  for (const file of files) expect(await paddock(['replay', file])).toMatchObject({ code: 0 });
  await app.page.getByLabel('Import', { exact: true }).setInputFiles(files[0]);
  await app.button('Import and enable').click();
  await expect(app.page.getByText('These calls went to a client')).toBeVisible();
});

test("a model that keeps repeating a client's call is guided to an answer", async ({
  startApi,
  ollama,
}) => {
  const { completions } = await startApi({ tools: [], agents: [{ name: 'Clerk' }] }, [
    '--calls',
    'auto',
  ]);
  ollama.configure({
    script: ({ format }) => ({
      parts: [format ? text('{"answer": "500 kg"}') : callTo('weigh', { tag: 7 })],
    }),
  });
  const weighed = [];
  expect(
    await completions.runTools(ask('Weigh 7', { tools: [weighing(weighed)] })).finalContent(),
  ).toBe('500 kg');
  expect(weighed).toEqual([7, 7, 7]);
});

import { expect, test } from 'vitest';
import { parseEvents, RECORDED_V1 } from './recorded.fixture';
import { createSimulator } from './simulator';

/** Summarises what a client reads from a response, without its ids and counts. */
function summarise({ status, headers, body }) {
  const type = headers['content-type'];
  const events = type.includes('json') ? [JSON.parse(body)] : parseEvents(body);
  const choices = events.flatMap(({ choices = [] }) => choices);
  const messages = choices.map(({ delta, message }) => delta ?? message);
  return {
    status,
    type,
    isDone: body.includes('[DONE]'),
    error: events[0].error,
    keys: [...new Set(events.flatMap(Object.keys))].sort(),
    text: messages.map(({ content = '' }) => content).join(''),
    thinking: messages.map(({ reasoning = '' }) => reasoning).join(''),
    calls: messages.flatMap(({ tool_calls = [] }) => tool_calls).map(({ id, ...call }) => call),
    finish: choices.flatMap(({ finish_reason }) => finish_reason ?? []),
    usage: Object.keys(events.at(-1).usage ?? {}),
  };
}

test.each(RECORDED_V1.filter(({ server }) => server.startsWith('Ollama')))(
  'answers as recorded: $name',
  async ({ request, response }) => {
    const { text, ...recorded } = summarise(response);
    const isCut = recorded.finish.includes('length');
    const parts = [
      { thinking: recorded.thinking },
      { text: isCut ? 'word '.repeat(9) : text },
      ...recorded.calls.map(({ function: call }) => ({
        call: call.name,
        arguments: JSON.parse(call.arguments),
      })),
    ];
    const models = ['qwen2.5-coder:1.5b', 'thinker:1.5b'].map((name) => ({
      name,
      capabilities: ['completion', 'tools', 'thinking'],
    }));
    const simulator = createSimulator({ models, script: () => ({ parts }) });
    const answer = await simulator(
      new Request(`http://localhost${request.path}`, {
        method: request.method,
        body: JSON.stringify(request.body),
      }),
    );
    const given = {
      status: answer.status,
      headers: Object.fromEntries(answer.headers),
      body: await answer.text(),
    };
    expect(summarise(given)).toEqual({
      ...recorded,
      text: isCut ? expect.stringMatching(/^word/) : text,
    });
  },
);

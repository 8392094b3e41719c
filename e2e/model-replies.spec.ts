import replies from './cases/model-replies.json' with { type: 'json' };
import { tool } from './setup/app';
import { gate } from './setup/ollama';
import { expect, test } from './setup/test';

const OPTION_LABELS = {
  num_ctx: 'Context length (num_ctx)',
  num_predict: 'Reply length (num_predict)',
};
const lastReply = (app) => app.articles('assistant').last();

/** What the user does in each case, and what must then be true. `say` sends the case's nth message. */
const BEHAVIOURS = {
  async 'tool-call-written-as-text'({ app, say, ollama }) {
    await say(0);
    await expect(lastReply(app)).toHaveText(
      '{"name": "tide_time", "arguments": {"harbour": "Port Ellery"}}',
    );
    await expect(app.log).toContainText(
      'looks like a call to tide_time, written as text. It was not run.',
    );
    expect(ollama.requests).toHaveLength(1);
  },

  async 'numbers-sent-as-strings'({ app, say, ollama }) {
    await say(0);
    expect(ollama.requests[1].messages.at(-1).content).toBe('42');
    await app.articles('tool').getByText('converted').click();
    await expect(app.articles('tool')).toContainText('barn: "12" → 12');
  },

  async 'two-calls-with-the-same-index'({ say, ollama }) {
    await say(0);
    expect(ollama.requests[1].messages.slice(1)).toMatchObject([
      { role: 'assistant', tool_calls: [{ id: 'call_m1x7c3ab' }, { id: 'call_m1x7c3ac' }] },
      {
        role: 'tool',
        tool_name: 'tide_time',
        tool_call_id: 'call_m1x7c3ab',
        content: 'Port Ellery: 14:20',
      },
      {
        role: 'tool',
        tool_name: 'tide_time',
        tool_call_id: 'call_m1x7c3ac',
        content: 'Saltby: 14:20',
      },
    ]);
  },

  async 'tool-call-in-the-done-chunk'({ app, say, ollama }) {
    await say(0);
    await expect(app.articles('assistant')).toHaveText(['Let me check.', 'High tide is at 14:20.']);
    expect(ollama.requests[1].messages[1]).toMatchObject({
      content: 'Let me check.',
      tool_calls: [{ id: 'call_q8w2e5ad' }],
    });
  },

  async 'think-tags-in-content'({ app, say }) {
    await say(0);
    await expect(lastReply(app).locator('p')).toHaveText('Twelve legs.');
    await lastReply(app).getByText('thinking').click();
    await expect(lastReply(app).locator('details')).toContainText('Four each, three of them.');
    await expect(lastReply(app)).not.toContainText(/[<>]/);
  },

  async 'thinking-uses-the-whole-budget'({ app, say, ollama }) {
    await say(0);
    await expect(app.log).toContainText(
      /length limit before any answer.*reply length.*context length.*thinking/,
    );
    await lastReply(app).getByText('thinking').click();
    await expect(lastReply(app)).toContainText(
      'Two ponies, seven days. Start from body weight, then',
    );
    expect(ollama.requests).toMatchObject([{ options: { num_predict: 16 } }]);
  },

  async 'error-line-after-status-200'({ app, say, ollama, setup }) {
    await say(0);
    await expect(app.log).toContainText(/The model wrote a broken tool call.*invalid character/s);
    await lastReply(app).getByText('thinking').click();
    await expect(lastReply(app)).toContainText('This should be saved as a note.');
    await expect(app.articles('tool')).toHaveCount(0);
    await app.press('Retry');
    await expect(lastReply(app)).toHaveText('Noted.');
    expect(ollama.requests[1].messages).toEqual([{ role: 'user', content: setup.user[0] }]);
  },

  async 'stream-ends-without-done'({ app, say }) {
    await say(0);
    await app.page.reload();
    await expect(lastReply(app)).toHaveText(`Here it is: ${'|-'.repeat(31)}`);
    await expect(app.log).toContainText('The reply is incomplete');
    await say(1);
    await expect(lastReply(app)).toHaveText('Hello.');
    const { messages } = (await app.export()).conversations[0];
    expect([messages[1].usage, messages[3].usage.replyTokens]).toEqual([undefined, 24]);
  },

  async 'same-call-for-ever'({ app, say }) {
    await say(0);
    await expect(app.log).toContainText(
      'repeated the same call to find_part beyond the limit of 3',
    );
    await app.button('Change the limit').click();
    await app.field('Repeats of the same call').fill('1');
    await app.send('Again');
    await expect(app.log).toContainText('beyond the limit of 1');
    const { messages } = (await app.export()).conversations[0];
    const ids = messages.flatMap(({ calls = [] }) => calls.map(({ id }) => id));
    expect(new Set(ids).size).toBe(6);
    expect(messages.flatMap(({ callId }) => callId ?? [])).toEqual(ids);
    return { runs: 4 };
  },

  async 'history-larger-than-the-context'({ app, say, ollama }) {
    await say(0);
    await app.send(`${'The north field was mown again today. '.repeat(600)}What is the gate code?`);
    await expect(app.log).toContainText('it takes 5310 tokens, and there is room for 4096');
    await expect(app.log).not.toContainText('exceed_context_size_error');
    await app.press('Raise the context to 8192');
    expect(ollama.requests.at(-1)).toMatchObject({
      options: { num_ctx: 8192 },
      messages: { length: 3 },
    });
    expect(
      (await app.stored()).messages.filter(({ message }) => message.role === 'user'),
    ).toHaveLength(2);
  },

  async 'model-without-tools'({ app, say, ollama }) {
    await expect(app.page.getByText('pony-plain:1b cannot use tools')).toBeVisible();
    await say(0);
    await expect(lastReply(app)).toHaveText('Good morning!');
    expect(ollama.requests).toHaveLength(1);
  },

  async 'stop-while-the-model-loads'({ app, say, ollama, setup, loading }) {
    await app.begin(setup.user[0]);
    await expect.poll(() => ollama.signals.length).toBe(1);
    await app.press('Stop');
    await expect.poll(() => ollama.signals[0].aborted).toBe(true);
    loading.open();
    await say(2);
    await expect(app.articles()).toHaveText([setup.user[0], '', 'Say hello.', 'Hello.']);
    await expect(app.log).toContainText('Stopped.');
    await expect(app.page.getByRole('alert')).toHaveCount(0);
  },
};

const CONDITIONS = {
  otherwise: () => true,
  'the request has a non-empty tools array': ({ tools }) => tools?.length > 0,
  'the request has truncate:false and still holds both user messages in full': ({
    truncate,
    messages,
  }) => truncate === false && messages.filter(({ role }) => role === 'user').length === 2,
};

/** Plays a case's replies byte for byte. A wait for headers lasts until `loading` is opened. */
function scriptOf(given, signals, loading) {
  const queue = [...given];
  return (request, signal) => {
    signals.push(signal);
    const reply = queue.find(({ only_if = 'otherwise' }) => CONDITIONS[only_if](request));
    if (!reply.forever && !reply.only_if) queue.shift();
    if (reply.body) return { parts: [{ ...reply.body, status: reply.status }] };
    const lines = reply.chunks.flatMap((chunk) =>
      Array(chunk.repeat ?? 1).fill({ line: JSON.stringify(chunk.chunk ?? chunk) }),
    );
    return {
      parts: [...(reply.headers_after_ms ? [loading] : []), ...lines],
      bytesPerWrite: reply.bytes_per_write,
    };
  };
}

for (const { name, setup, replies: given, expect: expected } of replies.cases) {
  test(name, async ({ unopened: app, ollama }) => {
    const loading = gate();
    const script = scriptOf(given, ollama.signals, loading);
    // The case decides what does not fit, not the simulator's own count.
    ollama.configure({
      models: [{ name: setup.model, capabilities: setup.capabilities }],
      script,
      tokenScale: 0,
    });
    await app.open();
    const tools = setup.tools.map(({ name, code, ...rest }) =>
      tool(name, `console.log(JSON.stringify(args)); ${code}`, rest),
    );
    if (tools.length > 0) await app.import({ tools });
    for (const [option, value] of Object.entries(setup.settings ?? {})) {
      await app.button('Options').click();
      await app.field(OPTION_LABELS[option]).fill(String(value));
    }

    const say = (index) => app.send(setup.user[index]);
    const { runs } = (await BEHAVIOURS[name]({ app, ollama, say, setup, loading })) ?? {};

    const ran = (await app.stored()).messages.flatMap(({ message: { name, logs = [] } }) =>
      logs.map(({ text }) => ({ name, arguments: JSON.parse(text) })),
    );
    expect(ran).toEqual(runs ? Array(runs).fill(expected.tool_runs[0]) : expected.tool_runs);
  });
}

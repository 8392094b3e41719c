import { describe, expect, test } from 'vitest';
import { redactConversation } from '../../agent';
import { call, line, say } from '../../agent/turn.fixture';
import { deny, replacing, rule, script } from '../../policy/guard.fixture';
import { calling, ECHO, holds, PIN, redacting, serve } from './policies.fixture';
import { createTestRuntime } from './runtime.fixture';

describe('input', () => {
  test('stays redacted when the rule no longer sees it, or is gone', async () => {
    const policies = [redacting('input', 'messages.-1.content')];
    const first = await createTestRuntime([ECHO], { policies }).turn({
      message: `My ${PIN}`,
      replies: calling(call('echo')),
    });
    const later = await createTestRuntime([]).turn({ history: first.path, replies: [say('Hi')] });
    expect(
      [...first.requests, ...later.requests].map(({ messages }) => messages[0].content),
    ).toEqual(Array(3).fill('My #'));
    expect(first.path[0].content).toBe(`My ${PIN}`);
  });

  test('is redacted in files, and in what the model thought and called earlier, also for an export', async () => {
    const history = line(
      { role: 'user', content: `My ${PIN}`, attachments: [{ name: 'a.txt', text: PIN }] },
      {
        role: 'assistant',
        thinking: PIN,
        calls: [{ id: 'c', name: 'echo', arguments: { a: PIN } }],
      },
      { role: 'tool', callId: 'c', content: PIN, logs: [{ text: PIN }] },
    );
    const { requests, path } = await createTestRuntime([ECHO], {
      policies: [redacting('input', 'messages.*.content')],
    }).turn({ history, replies: calling(call('echo')) });
    const sent = requests.flatMap(({ messages }) =>
      messages.map(({ content, thinking, calls }) => [content, thinking, calls]),
    );
    expect([
      holds(path),
      holds(sent),
      holds(redactConversation({ settings: {}, title: `My ${PIN}` }, path)),
    ]).toEqual([true, false, false]);
  });

  test('is transformed afresh for each request', async () => {
    const policies = [
      rule('transform', {
        applies_to: ['input'],
        transformation: { 'messages.0.content': '{{messages.0.content}}!' },
      }),
    ];
    const { requests } = await createTestRuntime([ECHO], { policies }).turn({
      replies: calling(call('echo')),
    });
    expect(requests.map(({ messages }) => messages[0].content)).toEqual(['Go!', 'Go!']);
  });

  test('from before a policy was switched on blocks one turn, and no later one', async () => {
    const { turn } = createTestRuntime([], {
      policies: [deny({ field: 'messages.*.content', contains: [PIN] })],
    });
    const history = line(
      { role: 'user', content: PIN },
      { role: 'assistant', content: PIN },
      { role: 'user', content: 'Hay' },
      { role: 'assistant', content: 'Yes' },
    );
    const blocked = await turn({ history, replies: [] });
    const { requests } = await turn({
      history: blocked.path,
      message: 'Oats',
      replies: [say('Hi')],
    });
    expect([blocked.ending.kind, requests[0].messages.map(({ content }) => content)]).toEqual([
      'denied',
      ['Hay', 'Yes', 'Oats'],
    ]);
  });
});

describe('a history', () => {
  const contents = ({ messages }) => messages.map(({ content }) => content);
  const pins = redacting('input', 'messages.*.content');

  test('a rule on the last message sees each that is new', async () => {
    const { turn } = createTestRuntime([ECHO], {
      policies: [redacting('input', 'messages.-1.content')],
    });
    const history = line(
      { role: 'user', content: PIN },
      { role: 'assistant', ending: { kind: 'stopped' } },
    );
    const { requests } = await turn({
      history,
      replies: calling(call('echo', { a: PIN }), call('echo')),
    });
    expect(contents(requests[1])).toEqual(['#', 'Go', '', '{"a":"#"}', '{}']);
  });

  test.each([
    ['context.messages.some(({ content }) => /pin/.test(content))', ['Hay', 'Oats']],
    ['/Go|pin/.test(context.messages.at(-1).content)', ['Hay', PIN, 'Oats']],
  ])('after a script denies where %s, the model is next sent %j', async (test, sent) => {
    const { turn } = createTestRuntime([], {
      policies: [script(`{ decision: ${test} ? "deny" : "allow" }`, { applies_to: ['input'] })],
    });
    const blocked = await turn({
      history: line({ role: 'user', content: 'Hay' }, { role: 'assistant', content: PIN }),
      replies: [],
    });
    expect(
      contents(
        (await turn({ history: blocked.path, message: 'Oats', replies: [say('Hi')] })).requests[0],
      ),
    ).toEqual(sent);
  });

  test.each([
    [
      rule('transform', {
        applies_to: ['input'],
        transformation: { 'messages.0.content': 'Hm {{messages.0.content}}' },
      }),
      ['Hm #'],
    ],
    [
      script(
        '{ decision: "transform", transformation: { operations: [{ op: "set", field: "messages", value: [{ role: "system", content: "Hm" }, ...context.messages] }] } }',
        { applies_to: ['input'] },
      ),
      ['Hm', '#'],
    ],
  ])(
    'a redaction outlasts the transformation before it, which does not pile up: %#',
    async (transformation, start) => {
      const first = await createTestRuntime([ECHO], { policies: [transformation, pins] }).turn({
        message: PIN,
        replies: calling(call('echo')),
      });
      expect(first.requests.map((request) => contents(request).slice(0, start.length))).toEqual([
        start,
        start,
      ]);
      expect(
        contents(
          (await createTestRuntime([]).turn({ history: first.path, replies: [say('Hi')] }))
            .requests[0],
        )[0],
      ).toBe('#');
    },
  );

  test('an export hides it in the system prompt, in what a call did, in written calls and on every branch', async () => {
    const history = line(
      { role: 'user', content: `${PIN} hay` },
      { role: 'assistant', calls: [{ id: 'c', name: 'echo', arguments: { a: PIN } }] },
      { role: 'tool', callId: 'c', content: 'ok', logs: [{ text: PIN }] },
      {
        role: 'assistant',
        content: PIN,
        ending: { kind: 'written-calls', calls: [{ name: 'echo', arguments: { a: PIN } }] },
      },
    );
    const settings = { system: PIN };
    const branch = async (policy) =>
      (
        await createTestRuntime([], { policies: [policy] }).turn({
          history,
          settings,
          replies: [say('Hi')],
        })
      ).path;
    const other = await branch(
      rule('redact', {
        applies_to: ['input'],
        redactions: [replacing('messages.*.content', 'hay')],
      }),
    );
    expect(
      holds(redactConversation({ title: '', settings }, [...(await branch(pins)), other.at(-1)])),
    ).toBe(false);
  });
});

describe('output', () => {
  const thinking = (text, content) => [[{ type: 'thinking', text }, ...say(content)]];
  const policies = [redacting('output', 'response.content')];

  test.each([
    ['7315', `It is ${PIN}`, { content: 'It is #' }],
    [PIN, 'Hay', { content: 'Hay' }],
    ['Hm', 'Hay', { content: 'Hay', thinking: 'Hm' }],
  ])('with the thinking %j and the text %j is kept as %j', async (thought, text, kept) => {
    const { events, path, ending } = await createTestRuntime([], { policies }).turn({
      replies: thinking(thought, text),
    });
    expect({ content: path[1].content, thinking: path[1].thinking }).toEqual(kept);
    expect([holds(events), ending.kind]).toEqual([false, 'answered']);
  });

  test('is not released by Stop while it is judged, even under on_error: allow', async () => {
    const controller = new AbortController();
    const { url } = await serve(() => (controller.abort(), new Promise(() => {})));
    const policies = [{ id: 'p', type: 'http', url, applies_to: ['output'], on_error: 'allow' }];
    const { events, ending } = await createTestRuntime([], {
      policies,
      signal: controller.signal,
    }).turn({
      replies: thinking(PIN, PIN),
    });
    expect([holds(events), ending.kind]).toEqual([false, 'stopped']);
  });
});

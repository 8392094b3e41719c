import { describe, expect, test } from 'vitest';
import { call, done, say } from '../../agent/turn.fixture';
import { deny, rule } from '../../policy/guard.fixture';
import { calling, ECHO, PIN, preset, redacting, serve } from '../turn/policies.fixture';
import { tool } from '../turn/runtime.fixture';
import { edited, exported, pathIn, record, replayed, viaFile } from './replay.fixture';

const INPUT = redacting('input', 'messages.*.content');
const ARGUMENTS = redacting('tool_call', 'arguments.a');
const RESULT = redacting('tool_result', 'result');
const REASON = redacting('handoff', 'arguments.reason');
const HANDOFF = call('handoff_to_agent', { target_agent: 'B', reason: PIN });
const IN_SCENARIO = { settings: { scenario: 's' } };
const CAST = {
  agents: [{ name: 'A' }, { name: 'B', greeting: 'About {{ handoff_reason }}' }],
  scenarios: [{ name: 's', handoffs: [{ from: 'A', to: 'B' }] }],
};

describe('a redacted value is in no format, and the replay is the same', () => {
  test.each([
    ['in a message', INPUT, { message: PIN }, [say('Done')]],
    ['in the system prompt', INPUT, { settings: { system: PIN } }, [say('Done')]],
    ['in arguments', ARGUMENTS, {}, calling(call('echo', { a: PIN }))],
    [
      'in a call written as text',
      ARGUMENTS,
      { runWrittenCalls: 'always' },
      [say(`{"name": "echo", "arguments": {"a": "${PIN}"}}`), say('Done')],
    ],
    [
      'in a script',
      ARGUMENTS,
      { settings: { codeMode: true } },
      calling(call('run_code', { code: `return tools.echo({ a: "${PIN}" })` })),
    ],
    [
      'in calls that differ in nothing else',
      ARGUMENTS,
      {},
      [...[1, 2, 3, 4].map((n) => [call('echo', { a: PIN + n }), done()]), say('Done')],
    ],
    ['in a reply', redacting('output', 'response.content'), {}, [say(PIN)]],
    ['in a denied reply', deny({ field: 'response.content', contains: ['pin-'] }), {}, [say(PIN)]],
    ['in a result', RESULT, {}, calling(call('read'))],
    ['in a result, on its way to the model', INPUT, {}, calling(call('read'))],
    ['in the result of an inner call', { ...RESULT, tools: ['read'] }, {}, calling(call('outer'))],
    [
      'in what a tool asks the model',
      INPUT,
      {},
      [[call('digest'), done()], say('Fine'), say('Done')],
    ],
    ['in a handoff', REASON, IN_SCENARIO, calling(HANDOFF)],
    ['in a second handoff of one reply', REASON, IN_SCENARIO, calling(HANDOFF, HANDOFF)],
    ['in a greeting', INPUT, IN_SCENARIO, calling(HANDOFF)],
  ])('%s', async (_where, policy, options, replies) => {
    const site = await serve(() => new Response(PIN));
    const reading = `(await host.fetch("${site.url}")).text()`;
    const tools = [
      ECHO,
      tool('read', `return ${reading}`),
      tool('outer', 'return host.tools.read({})'),
      tool('digest', `return host.model(await ${reading})`),
    ];
    const run = await record({ ...CAST, tools, policies: [policy] }, replies, options);
    for (const format of ['paddock', 'markdown', 'ollama', 'openai', 'playwright'])
      expect(await exported(run, format)).not.toContain(PIN);
    for (const report of [await replayed(run.path), await viaFile(run)])
      expect([report.difference, report.verdict]).toEqual([undefined, 'same']);
  });
});

test('a change to what cannot be run again is not called the same', async () => {
  const agent = { name: 'A', tools: ['leak'] };
  const lists = {
    tools: [tool('leak', 'return "pin-" + 7315')],
    policies: [RESULT],
    agents: [agent],
  };
  const { path } = await record(lists, calling(call('leak')), { settings: { agent: 'A' } });
  expect(await replayed(path, edited('tools', tool('leak', 'return 1')))).toMatchObject({
    verdict: 'unknown',
    doubts: ['leak has changed, and the call to leak cannot be run again.'],
  });
  expect(
    (await replayed(path, [{ kind: 'policies', how: 'switched off', definition: RESULT }])).verdict,
  ).toBe('unknown');
  expect((await replayed(path, edited('agents', { ...agent, tools: [] }))).verdict).toBe('unknown');
});

test('a redaction that hides less than it did is a difference', async () => {
  const policy = preset('mask-personal-data');
  const { path } = await record({ policies: [policy] }, [say('Done')], {
    message: 'a@b.example 4111 1111 1111 1111',
  });
  const redactions = policy.redactions.filter(({ replacement }) => replacement !== '[card]');
  const { difference } = await replayed(path, edited('policies', { ...policy, redactions }));
  expect(difference).toMatchObject({
    what: 'What the model is shown after redaction',
    recorded: '[email] [card]',
  });
});

test('a reply that a later turn redacted keeps the decisions that were made on it', async () => {
  const policies = [
    INPUT,
    rule('audit', {
      applies_to: ['output'],
      condition: { field: 'response.content', contains: ['pin-'] },
    }),
  ];
  const { path } = await record({ policies }, [say(PIN)]);
  expect(
    (await viaFile(await record({ policies }, [say('Done')], { history: path }))).verdict,
  ).toBe('same');
});

test('each system prompt is exported as the model got that one', async () => {
  const { path } = await record({ policies: [INPUT] }, [say('One')], {
    settings: { system: `Old ${PIN}` },
  });
  const run = await record({ policies: [INPUT] }, [say('Two')], {
    history: path,
    settings: { system: 'New' },
  });
  const [{ settings, messages }] = JSON.parse(await exported(run)).conversations;
  expect([
    settings.system,
    ...messages.flatMap(({ setup }) => setup?.settings.system ?? []),
  ]).toEqual(['New', 'Old #', 'New']);
});

test('a redacted attachment that is too long for a message is read back', async () => {
  const filler = 'x'.repeat(4_200_000);
  const text = `${PIN} ${filler}`;
  const history = [
    { id: 'h', parent: null, role: 'user', content: 'See', attachments: [{ name: 'a.txt', text }] },
  ];
  const [first] = await pathIn(
    await exported(
      await record({ policies: [INPUT] }, [say('Done')], {
        history,
        settings: { options: { num_ctx: 4_000_000 } },
      }),
    ),
  );
  // A pattern that repeats millions of times can overflow the stack.
  expect(first.attachments[0].text.split(filler)).toEqual([
    '<file name="a.txt">\n# ',
    '\n</file>\n\nSee',
  ]);
});

test('text that a policy redacted in a passage is not exported with the rest of its document', async () => {
  const text = `Go with ${PIN}. ${'Hay. '.repeat(10_000)}`;
  const history = [
    { id: 'h', parent: null, role: 'user', content: 'See', attachments: [{ name: 'a.txt', text }] },
  ];
  const run = await record({ policies: [INPUT] }, [say('Done')], { history });
  expect(JSON.stringify(run.path)).toContain(PIN);
  expect(await exported(run)).not.toContain(PIN);
});

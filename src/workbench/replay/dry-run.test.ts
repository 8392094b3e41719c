import { expect, test } from 'vitest';
import { call, done, line, say } from '../../agent/turn.fixture';
import { deny, rule } from '../../policy/guard.fixture';
import { PIN, redacting } from '../turn/policies.fixture';
import { createTestRuntime, tool } from '../turn/runtime.fixture';
import { dryRun } from './dry-run';

test('a dry run finds each thing once, at every point', async () => {
  const keep = tool('keep', 'await host.store.set("a", args.a); return args.a');
  const { path } = await createTestRuntime([keep]).turn({
    message: PIN,
    replies: [[call('keep', { a: PIN }), done()], say(`It is ${PIN}`)],
  });
  const policies = [
    redacting('input', 'messages.*.content'),
    deny({ field: 'arguments', contains: [PIN] }, { applies_to: ['tool_call', 'host_call'] }),
    redacting('tool_result', 'result'),
    redacting('output', 'response.content'),
    rule('audit'),
  ];
  const runtime = createTestRuntime([], { policies });
  const { value } = await dryRun(runtime, {
    ...runtime,
    chats: [{ chat: { id: 'c', createdAt: 0, settings: {} }, messages: path }],
  }).next();
  expect(
    value.findings.map(({ decisions: [{ point, action }], after }) => [point, action, after]),
  ).toEqual([
    ['input', 'redact', '#'],
    ['tool_call', 'deny', undefined],
    ['host_call', 'deny', undefined],
    ['tool_result', 'redact', '#'],
    ['output', 'redact', 'It is #'],
  ]);
  expect(runtime.audited).toEqual([]);
});

test('a dry run lists each message that would have been denied', async () => {
  const messages = line(
    ...['pin-1', 'Hay', 'pin-2'].flatMap((content) => [
      { role: 'user', content },
      { role: 'assistant', content: 'Yes' },
    ]),
  );
  const runtime = createTestRuntime([], {
    policies: [deny({ field: 'messages.*.content', contains: ['pin'] })],
  });
  const { value } = await dryRun(runtime, {
    ...runtime,
    chats: [{ chat: { id: 'c', createdAt: 0, settings: {} }, messages }],
  }).next();
  expect(value.findings.map(({ before }) => before)).toEqual(['pin-1', 'pin-2']);
});

async function dryRunOn(messages, ...policies) {
  const runtime = createTestRuntime([], { policies });
  const chats = [{ chat: { id: 'c', createdAt: 0, settings: {} }, messages }];
  return (await dryRun(runtime, { ...runtime, chats }).next()).value;
}

test.each([
  ['false', false],
  ['5', 5],
  ['null', null],
  ['"5"', 5],
  ['"5"', '5'],
  ['5', '5'],
  [`'{"a":1}'`, '{"a":1}'],
  ['({ a: 1 })', '{"a":1}'],
])('a dry run agrees with a live turn on the result %s and a rule for %j', async (code, equals) => {
  const give = tool('give', `return ${code}`);
  const policy = deny({ field: 'result', equals }, { applies_to: ['tool_result'] });
  const replies = [[call('give'), done()], say('Done')];
  const live = await createTestRuntime([give], { policies: [policy] }).turn({ replies });
  const { path } = await createTestRuntime([give]).turn({ replies });
  const { findings } = await dryRunOn(path, policy);
  expect(findings).toHaveLength(live.results[0].failure?.kind === 'denied' ? 1 : 0);
});

test('a dry run says when it saw only the start of a sub-call', async () => {
  const keep = tool('keep', 'await host.store.set("a", "x".repeat(args.length) + "pin")');
  const policy = deny({ field: 'arguments', contains: ['pin'] }, { applies_to: ['host_call'] });
  async function tryLength(length) {
    const replies = [[call('keep', { length }), done()], say('Done')];
    const { findings, clipped } = await dryRunOn(
      (await createTestRuntime([keep]).turn({ replies })).path,
      policy,
    );
    return [findings.length, clipped];
  }
  expect(await tryLength(100)).toEqual([1, 0]);
  expect(await tryLength(5000)).toEqual([0, 1]);
});

test('the work of a dry run grows in line with the length of the chat', async () => {
  async function countReads(turns) {
    let reads = 0;
    const turn = [
      { role: 'user', content: 'Go' },
      { role: 'assistant', content: 'Yes' },
    ];
    const messages = line(...Array.from({ length: turns }, () => turn).flat()).map(
      (message) => new Proxy(message, { get: (target, key) => (reads++, target[key]) }),
    );
    await dryRunOn(messages, rule('audit', { applies_to: ['output'] }));
    return reads;
  }
  expect((await countReads(400)) / (await countReads(100))).toBeLessThan(4.1);
});

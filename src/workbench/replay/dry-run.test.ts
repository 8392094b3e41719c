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
    ['tool_result', 'redact', '#'],
    ['host_call', 'deny', undefined],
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

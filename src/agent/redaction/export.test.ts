import { expect, test } from 'vitest';
import { redactMessages } from './export';
import { redactConversation } from './export-conversation';

test.each([{ action: 'redact', changed: ['result'] }, { action: 'deny' }])(
  'after $action of a result, an export omits what the tool passed to its sub-calls',
  (decision) => {
    const result = {
      id: 'result',
      parent: null,
      role: 'tool',
      callId: 'call',
      content: '[removed]',
      decisions: [{ policy: 'mask', point: 'tool_result', ...decision }],
      acts: [{ id: '1', name: 'files.write', arguments: { text: 'SECRET' }, content: '' }],
    };
    expect(redactMessages([result])[0].acts).toEqual([
      { id: '1', name: 'files.write', arguments: {}, content: '' },
    ]);
  },
);

test('a system prompt whose step was stopped before any request is exported as last redacted', () => {
  const reply = (id, parent, system, rest) => ({
    id,
    parent,
    role: 'assistant',
    content: '',
    setup: { settings: { system } },
    ...rest,
  });
  const exported = redactConversation({ title: 'Chat', settings: { system: 'Key: SECRET!' } }, [
    reply('a', null, 'Key: SECRET', {
      sent: { estimate: 9 },
      masks: [{ id: 'system', content: 'Key: ***' }],
    }),
    reply('b', 'a', 'Key: SECRET!', { ending: { kind: 'stopped' } }),
  ]);
  expect(exported.conversation.settings.system).toBe('Key: ***');
  expect(JSON.stringify(exported)).not.toContain('SECRET');
});

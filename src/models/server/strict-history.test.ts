import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildPrompt } from '../../agent';
import { buildHttpRequest } from '../connect';

const send = (api, messages) =>
  JSON.parse(
    buildHttpRequest(
      { address: 'http://localhost:1', api },
      { name: 'pony' },
      { messages, tools: [] },
    ).body,
  ).messages;

const KINDS = {
  system: { role: 'system' },
  user: { role: 'user' },
  answer: { role: 'assistant' },
  stopped: { role: 'assistant', content: '' },
  call: { role: 'assistant', calls: [{ id: 'c', name: 'f', arguments: {} }] },
  result: { role: 'tool', callId: 'c', name: 'f' },
};
const toBranch = (kinds) =>
  kinds.map((kind, index) => ({ id: `m${index}`, content: `<${index}>`, ...KINDS[kind] }));

test.each(['ollama', 'openai'])(
  'any branch reaches %s with strict roles, and with all its text',
  (api) => {
    fc.assert(
      fc.property(fc.array(fc.constantFrom(...Object.keys(KINDS))), (kinds) => {
        const branch = toBranch([...kinds, 'user']);
        const sent = send(api, buildPrompt(branch, { system: 'Be brief.' }));
        const roles = sent.map(({ role, tool_calls }) => (tool_calls ? 'c' : role[0])).join('');
        expect(roles).toMatch(/^su((ct+)*au)*$/);
        for (const { content } of branch) expect(JSON.stringify(sent)).toContain(content);
      }),
    );
  },
);

test('after Stop, the next message is sent as it was typed', () => {
  expect(send('openai', buildPrompt(toBranch(['user', 'stopped', 'user']), {}))).toEqual([
    { role: 'user', content: '<0>' },
    { role: 'assistant', content: '(No reply was given.)' },
    { role: 'user', content: '<2>' },
  ]);
});

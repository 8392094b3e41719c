import { marked } from 'marked';
import { expect, test } from 'vitest';
import { call } from '../agent/turn.fixture';
import { tool } from './bench.fixture';
import { calling } from './policing.fixture';
import { exported, record } from './replay/replay.fixture';

const run = (message = 'Go') =>
  record({ tools: [tool('a_b_', 'return "```\\n<b>"')] }, calling(call('a_b_', { n: 1 }, 'c1')), {
    message,
    settings: { system: 'Be brief' },
  });

test("as OpenAI messages, a call's arguments are text and its result names it", async () => {
  expect(JSON.parse(await exported(await run(), 'openai'))).toEqual([
    { role: 'system', content: 'Be brief' },
    { role: 'user', content: 'Go' },
    {
      role: 'assistant',
      content: null,
      tool_calls: [
        { id: 'c1', type: 'function', function: { name: 'a_b_', arguments: '{"n":1}' } },
      ],
    },
    { role: 'tool', tool_call_id: 'c1', content: '```\n<b>' },
    { role: 'assistant', content: 'Done' },
  ]);
});

test('as Ollama messages, they are an object', async () => {
  const [, , reply, result] = JSON.parse(await exported(await run(), 'ollama'));
  expect([reply.tool_calls[0].function.arguments, result.tool_name]).toEqual([{ n: 1 }, 'a_b_']);
});

test('in Markdown, nothing that a title, message or result holds breaks out of its place', async () => {
  const source = await run('```js\n# open');
  source.chat.title = '<i>*A*\n# B';
  const tokens = marked.lexer(await exported(source, 'markdown'));
  const headings = tokens
    .filter(({ type }) => type === 'heading')
    .map(({ tokens }) => tokens.map(({ text }) => text).join(''));
  expect(headings).toEqual([
    '<i>*A* # B',
    'System',
    'User',
    'Assistant (pony)',
    'Result of a_b_',
    'Assistant (pony)',
  ]);
  expect(tokens.filter(({ type }) => type === 'code').at(-1).text).toBe('```\n<b>');
});

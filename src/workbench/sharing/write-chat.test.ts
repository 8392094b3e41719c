import fc from 'fast-check';
import { marked } from 'marked';
import { expect, test } from 'vitest';
import { AWKWARD } from '../../formats/arbitrary.fixture';
import { call, line } from '../../agent/turn.fixture';
import { writeMarkdown } from '../../exchange/markdown';
import { exported, record } from '../replay/replay.fixture';
import { calling } from '../turn/policies.fixture';
import { tool } from '../turn/runtime.fixture';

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

const drawn = (tokens) => tokens.map(({ text }) => text).join('');
const squeezed = (text) => text.replace(/\s+/g, ' ').trim();

test('in Markdown, any text keeps to its block, and none is HTML or an image', () => {
  fc.assert(
    fc.property(AWKWARD, AWKWARD, AWKWARD, (start, content, end) => {
      const [name, result] = [`${start}x`, `${end}.`];
      const decisions = [{ policy: name, action: 'deny', point: 'input' }];
      const path = line(
        { role: 'user', content: `a${content}` },
        {
          role: 'assistant',
          agent: name,
          content: `${content}a`,
          calls: [{ name, arguments: { result } }],
        },
        { role: 'tool', name, content: result, decisions, handoff: { from: name, to: name } },
      );
      const blocks = marked.lexer(writeMarkdown(name, path)).filter(({ type }) => type !== 'space');
      marked.walkTokens(
        blocks,
        ({ type }) => void expect(['html', 'image', 'def']).not.toContain(type),
      );
      const [title, , , agent, , , args, , list, code, handoff] = blocks;
      expect(blocks.map(({ type }) => type).join(' ')).toBe(
        'heading heading blockquote heading blockquote paragraph code heading list code paragraph',
      );
      expect(
        [title, agent, list.items[0].tokens[0], handoff].map(({ tokens }) => drawn(tokens)),
      ).toEqual(
        [name, name, `${name}: deny at input`, `${name} handed over to ${name}.`].map(squeezed),
      );
      expect([JSON.parse(args.text), code.text]).toEqual([
        { result },
        result.replace(/\r\n?/g, '\n'),
      ]);
    }),
  );
});

test.each([
  ['**Use** `<b>` if a < b, as [here](https://a.example):\n```\n![a](b)\n```', false],
  ['a\u2028b', false],
  ['<img src="https://a.example/a.png">', true],
  ['![a](https://a.example/a.png)', true],
  ['[a](javascript:b)', true],
  [`<${'*a '.repeat(5000)}b`, true],
])(
  'in Markdown, a message is fenced only if it could be more than text (%#)',
  (content, isFenced) => {
    const quote = marked
      .lexer(writeMarkdown('T', line({ role: 'user', content })))
      .findLast(({ type }) => type === 'blockquote');
    expect(quote.text).toBe(isFenced ? `\`\`\`\n${content}\n\`\`\`` : content);
  },
);

test('in a Playwright test, any text is only data', async () => {
  const all = fc.sample(AWKWARD).join('');
  const args = JSON.parse(JSON.stringify({ ['__proto__']: { [all]: all } }));
  const source = await record(
    { tools: [tool('echo', 'return args')] },
    calling(call('echo', args)),
    { message: all },
  );
  source.chat.title = all;
  const [, code] = /^import .*?;\n(.*)$/s.exec(await exported(source, 'playwright'));

  const seen = [];
  const keep = (value) => seen.push(value);
  const paddock = { load: keep, replay: () => ({}) };
  await new Function('test', 'expect', `return ${code.trim()}`)(
    (title, body) => (keep(title), body({ paddock })),
    () => ({ toBeUndefined() {}, toBe() {}, toEqual() {}, toMatchObject: keep }),
  );
  const [title, file, calls] = seen;
  expect([title, file.conversations[0].messages[0].content]).toEqual([all, all]);
  expect([JSON.stringify(calls[0].arguments), calls[0].result]).toEqual(
    Array(2).fill(JSON.stringify(args)),
  );
});

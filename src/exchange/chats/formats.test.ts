import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Tree } from '../../agent';
import { hasShared, SHARED } from '../../policy/guard.fixture';
import { readFile } from '../read';
import { gptChat, gptSays, HOLLAMA, PNG, serializeExport, TOOL_LOOPS } from './exports.fixture';

const read = async (value) => (await readFile(new Blob([JSON.stringify(value)]))).value;
const readFirstChat = async (value) => (await read(value)).conversations[0];
const shown = ({ messages, leaf }) => new Tree(messages).pathTo(leaf);
const user = (content, rest) => ({ role: 'user', content, ...rest });
const asks = (...calls) => ({
  role: 'assistant',
  tool_calls: calls.map(([name, input, id]) => ({ id, function: { name, arguments: input } })),
});

describe.skipIf(!hasShared)('the sample exports', () => {
  const folder = new URL('data/exports/', SHARED);
  const table = hasShared ? readFileSync(new URL('SOURCES.md', folder), 'utf8') : '';
  const names = hasShared ? readdirSync(folder).filter((name) => /\.jsonl?$/.test(name)) : [];

  test.each(names)('%s gives the counts in its table', async (name) => {
    const row = table.split('\n').find((line) => line.startsWith(`| \`${name}\``));
    const [chats, all, active, leaves] = row
      .split('|')
      .slice(2, 6)
      .map((cell) => cell.match(/\d+/g)?.map(Number));
    const { value } = await readFile(new Blob([readFileSync(new URL(name, folder))]));
    expect(value.conversations).toHaveLength(chats[0]);

    for (const [at, chat] of value.conversations.entries()) {
      const tree = new Tree(chat.messages);
      // Open WebUI has one message for a whole tool loop, where Paddock has a reply for each step.
      const goesOn = ({ parent }) =>
        name.startsWith('openwebui') && tree.get(parent)?.role === 'tool';
      const counted = (messages) =>
        messages.filter((item) => ['user', 'assistant'].includes(item.role) && !goesOn(item));
      expect(counted(chat.messages)).toHaveLength(all[at]);
      if (active) expect(counted(shown(chat))).toHaveLength(active[at]);
      expect(chat.messages.filter(({ id }) => !tree.childrenOf(id).length)).toHaveLength(leaves[0]);
    }
    const messages = value.conversations.flatMap((chat) => chat.messages);
    const calls = Number(/(\d+) tool call/.exec(row)?.[1] ?? 0);
    expect(messages.flatMap((item) => item.calls ?? [])).toHaveLength(calls);
    expect(messages.filter((item) => item.callId && !item.failure)).toHaveLength(calls);
    expect(messages.some((item) => item.thinking)).toBe(row.includes('reasoning'));
    expect(messages.some((item) => item.ending)).toBe(/interrupted|unfinished/.test(row));
  });
});

test.each(Object.entries(TOOL_LOOPS))(
  '%s keeps its call, result and thinking',
  async (name, file) => {
    const { value } = await readFile(new Blob([serializeExport(name, file)]));
    const call = { id: 'imported_1', name: 'add', arguments: { a: 2 } };
    // ChatGPT's fixture has two citations that lead nowhere.
    expect(value.notes).toEqual(
      name === 'chatgpt.json' ? [expect.stringMatching(/: a citation[^;]*2 times/)] : [],
    );
    expect(value.conversations).toHaveLength(1);
    expect(value.conversations[0].messages).toEqual([
      { id: 'm1', parent: null, role: 'user', content: 'Grüße, 2 + 3?' },
      { id: 'm2', parent: 'm1', role: 'assistant', content: '', thinking: 'Hm', calls: [call] },
      { id: 'm3', parent: 'm2', role: 'tool', content: '5', callId: call.id, name: 'add' },
      { id: 'm4', parent: 'm3', role: 'assistant', content: 'Five' },
    ]);
  },
);

test("Hollama's prompt, options, images and notes are kept", async () => {
  expect(await readFirstChat(HOLLAMA)).toMatchObject({
    updatedAt: Date.UTC(2026, 0, 2, 3, 4, 5),
    settings: { system: 'Be brief', options: { seed: 1 } },
    messages: [
      { attachments: [{ name: 'dot.png', mediaType: 'image/png', data: PNG }] },
      { attachments: [{ name: 'Hay', text: 'It is dry.' }] },
      { content: 'A dot', model: 'pony' },
    ],
  });
});

test("ChatGPT's citations become links, and Japanese brackets stay", async () => {
  const marker = '\ue200cite\ue202turn0search1\ue201';
  const metadata = { content_references: [{ matched_text: marker, alt: '[a](https://a.test)' }] };
  const { messages } = await readFirstChat(
    gptChat('', gptSays('assistant', `【注】${marker}`, { metadata })),
  );
  expect(messages[0].content).toBe('【注】[a](https://a.test)');
});

test('what a conversation loses is named', async () => {
  const hidden = { metadata: { is_visually_hidden_from_conversation: true } };
  const image = (url) => ({ type: 'image_url', image_url: { url } });
  const { conversations, notes } = await read([
    gptChat(
      'Old',
      gptSays('user', { content_type: 'user_editable_context' }, hidden),
      gptSays('system', '', hidden),
      gptSays('user', 'Hi', { metadata: { attachments: [{ name: 'a.pdf' }] } }),
      gptSays('assistant', { content_type: 'hologram' }),
    ),
    [
      { role: 'developer', content: 'Be brief' },
      user([image('https://a.test/1.png'), image('https://a.test/2.png'), image('data:,R0lGODlh')]),
      { role: 'critic', content: 'No' },
    ],
  ]);
  expect(notes).toEqual([
    'Left out of “Old”: custom instructions; the file a.pdf; content of the type hologram.',
    expect.stringContaining(
      ': an image on the web (2 times); an image that is neither PNG nor JPEG; a message of the role critic.',
    ),
  ]);
  expect(conversations[1].messages).toMatchObject([{ role: 'system' }, user('[Image left out]')]);
});

describe('calls', () => {
  const result = (content, rest) => ({ role: 'tool', content, ...rest });

  test.each([
    ['id', [result('B', { tool_call_id: '2' }), result('A', { tool_call_id: '1' })]],
    ['name', [result('B', { tool_name: 'b' }), result('A', { tool_name: 'a' })]],
    ['order', [result('A'), result('B')]],
  ])('are paired with their results by %s', async (_by, results) => {
    const [reply, ...rest] = (
      await readFirstChat([asks(['a', {}, '1'], ['b', {}, '2']), ...results])
    ).messages;
    const answers = reply.calls.map(({ id }) => rest.find(({ callId }) => callId === id).content);
    expect(answers).toEqual(['A', 'B']);
  });

  test('get ids of their own, keep broken arguments, and show when they have no result', async () => {
    const { messages } = await readFirstChat([
      asks(['a', '{"x":', '0']),
      user('So?'),
      asks(['a', '', '0']),
    ]);
    expect(messages).toMatchObject([
      { calls: [{ id: 'imported_1', arguments: { input: '{"x":' } }] },
      { callId: 'imported_1', failure: { kind: 'stopped' } },
      user('So?'),
      { calls: [{ id: 'imported_2', arguments: {} }] },
      { callId: 'imported_2', failure: { kind: 'stopped' } },
    ]);
  });
});

describe('a tree', () => {
  const node = (id, parent, rest) => ({ id, parent, role: 'user', content: id, ...rest });
  const buildTree = (currNode, ...messages) => readFirstChat({ conv: { currNode }, messages });
  const contents = (messages) => messages.map(({ content }) => content).join(' ');

  test('is ordered by its links, and closes up over what is dropped', async () => {
    const chat = await buildTree(
      'gap',
      node('c', 'a'),
      node('b', 'gap'),
      node('gap', 'a', { content: '' }),
      node('a', null, { children: ['gap', 'c'] }),
    );
    expect([contents(chat.messages), contents(shown(chat))]).toEqual(['a b c', 'a b']);
  });

  test('shows its newest branch if the active one is not there', async () => {
    const chat = await buildTree(
      'gone',
      node('a', null, { timestamp: 9 }),
      node('b', null, { timestamp: 5 }),
    );
    expect(contents(shown(chat))).toBe('a');
  });

  test('loses no message to a loop, a lost parent or a repeated id', async () => {
    const chat = await buildTree(
      '',
      node('a', 'b'),
      node('b', 'a'),
      node('c', 'gone'),
      node('c', 'c'),
    );
    expect(contents(chat.messages)).toBe('c c a b');
  });

  test('may nest deeper than any stack', async () => {
    const nested = '{"text":"Hi","children":['.repeat(20_000) + ']}'.repeat(20_000);
    const { value } = await readFile(
      new Blob([`{"conversationId":"c","messagesTree":[${nested}]}`]),
    );
    expect(shown(value.conversations[0])).toHaveLength(20_000);
  });
});

test.each([1_700_000_000, 1.7e12, '1700000000', '2023-11-14T22:13:20Z'])(
  '%j is a time',
  async (updatedAt) => {
    expect((await readFirstChat({ ...HOLLAMA[0], updatedAt })).updatedAt).toBe(1.7e12);
  },
);

test("LibreChat's failed reply says why", async () => {
  const messages = [{ error: true, text: 'No credit' }];
  expect((await readFirstChat({ conversationId: 'c', messages })).messages).toMatchObject([
    { content: '', ending: { kind: 'failed', failure: { message: 'No credit' } } },
  ]);
});

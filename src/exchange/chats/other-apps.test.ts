import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { Tree } from '../../agent';
import { readFile, readFolder } from '../read';

const toLines = (values) => values.map((value) => JSON.stringify(value)).join('\n');
const read = (content, name = '') =>
  readFile(
    new File(
      [
        content.constructor === Object || Array.isArray(content)
          ? JSON.stringify(content)
          : content,
      ],
      name,
    ),
  );
const text = (text) => ({ type: 'text', text });

const LOOP = [
  { role: 'user', content: 'Weigh Bess.' },
  { role: 'assistant', thinking: 'Hm.', calls: [{ name: 'weigh', arguments: { pony: 'Bess' } }] },
  { role: 'tool', name: 'weigh', content: '210' },
  { role: 'assistant', content: '210 kg.' },
];
const input = { pony: 'Bess' };
const writtenCall = JSON.stringify({ name: 'weigh', arguments: input });
const jan = (role, content, thread_id = 't') => ({
  object: 'thread.message',
  thread_id,
  role,
  content,
});
const janText = (value, type = 'text') => ({ type, text: { value } });
const block = (part, rest) => ({ type: 'contentBlock', content: [part], ...rest });

const LOOPS = {
  'Claude.ai': [
    {
      chat_messages: [
        { sender: 'human', text: 'Weigh Bess.' },
        {
          sender: 'assistant',
          text: 'A repeat',
          content: [
            { type: 'thinking', thinking: 'Hm.' },
            { type: 'tool_use', name: 'weigh', input },
            { type: 'tool_result', name: 'weigh', content: [text('210')] },
            text('210 kg.'),
          ],
        },
      ],
    },
  ],
  ShareGPT: {
    conversations: [
      { from: 'human', value: 'Weigh Bess.' },
      {
        from: 'gpt',
        value: [
          { type: 'reasoning', value: 'Hm.' },
          { type: 'tool_call', value: writtenCall },
        ],
      },
      { from: 'observation', value: '210' },
      { from: 'gpt', value: [{ type: 'text', value: '210 kg.' }] },
    ],
  },
  'LM Studio': {
    messages: [
      { versions: [{ role: 'user', content: [text('Weigh Bess.')] }] },
      {
        currentlySelected: 0,
        versions: [
          {
            role: 'assistant',
            steps: [
              block(text('Hm.'), { style: { type: 'thinking' } }),
              block({ type: 'toolCallRequest', callId: 1, name: 'weigh', parameters: input }),
              { type: 'toolStatus' },
              block({ type: 'toolCallResult', callId: 1, content: '210' }),
              block(text('210 kg.')),
            ],
          },
          { role: 'assistant', steps: [block(text('Another version'))] },
        ],
      },
    ],
  },
  Jan: toLines([
    jan('user', [janText('Weigh Bess.')]),
    jan('assistant', [
      janText('Hm.', 'reasoning'),
      { type: 'tool_call', tool_name: 'weigh', input, output: 210 },
      janText('210 kg.'),
    ]),
  ]),
  "Anthropic's API": [
    { role: 'user', content: 'Weigh Bess.' },
    {
      role: 'assistant',
      content: [
        { type: 'thinking', thinking: 'Hm.' },
        { type: 'tool_use', id: 'a', name: 'weigh', input },
      ],
    },
    { role: 'user', content: [{ type: 'tool_result', tool_use_id: 'a', content: '210' }] },
    { role: 'assistant', content: '210 kg.' },
  ],
};

test.each(Object.entries(LOOPS))('a tool loop from %s is read whole', async (_name, file) => {
  const { conversations, notes } = (await read(file)).value;
  const [{ messages, leaf }] = conversations;
  expect(new Tree(messages).pathTo(leaf)).toMatchObject(LOOP);
  expect(notes).toEqual([]);
});

test("LM Studio's other versions become branches, and its system prompt is kept", async () => {
  const [chat] = (await read({ ...LOOPS['LM Studio'], systemPrompt: 'Be brief.' })).value
    .conversations;
  expect(chat.settings.system).toBe('Be brief.');
  expect(chat.messages.at(-1)).toMatchObject({
    content: 'Another version',
    parent: chat.messages[0].id,
  });
});

test("Jan's threads stay apart in one file", async () => {
  const file = toLines(['a', 'b'].map((thread) => jan('user', [janText(thread)], thread)));
  expect((await read(file)).value.conversations.map(({ id }) => id)).toEqual(['jan-a', 'jan-b']);
});

test("Claude.ai's text files are attached, and its other files are listed", async () => {
  const attachments = [{ file_name: 'a.txt', extracted_content: 'Hay' }];
  const files = [{ file_name: 'a.txt' }, { file_name: 'b.png' }];
  const { value } = await read([
    { name: 'Files', chat_messages: [{ sender: 'human', text: 'See', attachments, files }] },
  ]);
  expect(value.conversations[0].messages[0].attachments).toEqual([{ name: 'a.txt', text: 'Hay' }]);
  expect(value.notes).toEqual(['Left out of “Files”: the file b.png.']);
});

test("Page Assist's messages are put in order, and its other data is listed", async () => {
  const messages = [
    { role: 'assistant', name: 'pony', content: 'Hello', createdAt: 2 },
    { role: 'user', content: 'Hi', images: [''], createdAt: 1 },
  ];
  const { value } = await read({
    chat: [{ history: { title: 'Water', is_rag: false }, messages }],
    prompts: [{}],
    vector: [],
  });
  expect(value).toMatchObject({
    conversations: [
      { title: 'Water', messages: [{ content: 'Hi' }, { content: 'Hello', model: 'pony' }] },
    ],
    notes: ['The list "prompts" is left out: It holds no chats.'],
  });
});

describe('ChatGPT', () => {
  const chatWith = (role, part, metadata) => [
    {
      title: 'Hay',
      mapping: {
        a: {
          message: { author: { role }, content: { content_type: 'text', parts: [part] }, metadata },
        },
      },
    },
  ];
  const marker = (...fields) => `\ue200${fields.join('\ue202')}\ue201`;
  const page = { title: 'Prices [new]', url: 'https://hay.example/a_(b)' };
  const link = '[Prices \\[new\\]](https://hay.example/a_%28b%29)';

  test.each([
    ['🐴 6【3†source】.', { citations: [{ start_ix: 3, metadata: page }] }, `🐴 6 (${link}).`],
    [
      `6 ${marker('cite', 'a')}`,
      { content_references: [{ matched_text: marker('cite', 'a'), items: [page] }] },
      `6 ${link}`,
    ],
    [`From ${marker('entity', '["place","Shetland"]')}.`, {}, 'From Shetland.'],
    [marker('url', page.title, page.url), {}, link],
  ])('the marker in %j becomes what it stands for', async (part, metadata, content) => {
    expect((await read(chatWith('assistant', part, metadata))).value).toMatchObject({
      conversations: [{ messages: [{ content }] }],
      notes: [],
    });
  });

  test('a citation that leads nowhere is listed', async () => {
    const { notes } = (await read(chatWith('assistant', '6【3†source】', {}))).value;
    expect(notes).toEqual([expect.stringContaining('a citation')]);
  });

  test('a text file is attached, from the ZIP and from the unzipped folder alike', async () => {
    const attachments = [{ id: 'file-A1', name: 'notes.txt' }];
    const files = {
      'conversations.json': strToU8(JSON.stringify(chatWith('user', 'See', { attachments }))),
      'file-A1-notes.txt': strToU8('Hay'),
    };
    const folder = Object.entries(files).map(([path, bytes]) =>
      Object.assign(new Blob([bytes]), { webkitRelativePath: `export/${path}` }),
    );
    const zipped = await read(zipSync(files));
    expect(zipped.value).toMatchObject({
      conversations: [{ messages: [{ attachments: [{ name: 'notes.txt', text: 'Hay' }] }] }],
      notes: [],
    });
    expect(await readFolder(folder)).toEqual(zipped);
  });
});

test.each([
  ['a promptfoo config', 'description: A\nprompts: [Hi]\nproviders: [echo]'],
  ['a dataset', '{"question":"a"}\n{"question":"b"}'],
  ['a table', 'question;answer\r\na;b'],
  ['a web page', '<!DOCTYPE html><html></html>'],
  ['a Jupyter notebook', '{"nbformat":4}'],
  ['an Excel workbook', zipSync({ 'xl/workbook.xml': strToU8('') })],
])('a refusal says that the file is %s', async (kind, content) => {
  expect((await read(content)).message).toContain(kind);
});

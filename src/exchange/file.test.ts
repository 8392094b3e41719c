import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { AWKWARD } from '../formats/arbitrary.fixture';
import { call, done, play, say } from '../agent/turn.fixture';
import { toFileName } from './files/file-name';
import { FILE_SCHEMA } from './paddock/schema';
import { writeFile } from './paddock/write';
import { readFile } from './read';

const file = (rest) => JSON.stringify({ format: 'paddock', version: 1, ...rest });
const chat = (...messages) => file({ conversations: [{ title: 'T', messages }] });
const user = (content, rest) => ({ role: 'user', content, ...rest });
const read = (...parts) => readFile(new Blob(parts));
const readMessages = async (text) => (await read(text)).value.conversations[0].messages;

test('the published schema is the one in use', async () => {
  await expect(`${JSON.stringify(FILE_SCHEMA, null, 2)}\n`).toMatchFileSnapshot(
    '../../public/paddock.schema.json',
  );
});

test('messages without ids and parents are a straight line', async () => {
  expect(await readMessages(chat(user('a'), user('b', { id: 'm1' }), user('c')))).toEqual([
    user('a', { id: 'm1+', parent: null }),
    user('b', { id: 'm1', parent: 'm1+' }),
    user('c', { id: 'm3', parent: 'm1' }),
  ]);
});

test('a message may stand before its parent', async () => {
  const messages = await readMessages(
    chat(user('', { id: 'b', parent: 'a' }), user('', { id: 'a', parent: null })),
  );
  expect(messages.map(({ id }) => id)).toEqual(['a', 'b']);
});

test('a message that was exported while it ran arrives interrupted', async () => {
  const [reply] = await readMessages(chat({ role: 'assistant', content: 'So', running: true }));
  expect([reply.running, reply.ending]).toEqual([undefined, { kind: 'interrupted' }]);
});

test('unknown fields survive at every level', async () => {
  const x = JSON.parse('{"x-note":[1],"__proto__":{"a":1},"extra":2}');
  const whole = {
    ...x,
    tools: [{ name: 'a', description: '', parameters: {}, source: '', limits: x, ...x }],
    policies: [{ id: 'p', action: 'deny', condition: { always: true }, ...x }],
    conversations: [
      { title: 'T', settings: x, messages: [user('', { id: 'a', parent: null, ...x })], ...x },
    ],
  };
  expect(JSON.parse(writeFile((await read(file(whole))).value))).toEqual(JSON.parse(file(whole)));
});

test.each([
  [
    'an answer after a denied call',
    { replies: [[call('t'), done()], say('No')], deny: ({ point }) => point === 'tool_call' },
  ],
  ['a denied reply', { replies: [say('No')], deny: ({ point }) => point === 'output' }],
  ['a written call', { replies: [say('{"name":"t"}')] }],
  ['a repeated call', { replies: [[call('t'), done()]] }],
  ['the step limit', { replies: [[call('t'), done()]], settings: { maxSteps: 1 } }],
  ['a failure', { replies: [[{ type: 'failed', failure: { kind: 'busy', message: '' } }]] }],
])('a turn with %s comes back as it left', async (_name, script) => {
  const { path } = await play({ tools: { t: () => 'ok' }, ...script });
  expect(await readMessages(chat(...path))).toEqual(path);
});

describe('a file is read alike when saved', () => {
  const text = chat(user('Grüße 🐴'));
  const utf16 = Buffer.from(text, 'utf16le');
  test.each([
    ['with a byte-order mark', `\uFEFF${text}`],
    ['as UTF-16', Buffer.concat([Buffer.from([0xff, 0xfe]), utf16])],
    ['as UTF-16 with no mark', utf16],
    ['as big-endian UTF-16', Buffer.from(utf16).swap16()],
  ])('%s', async (_name, bytes) => expect(await read(bytes)).toEqual(await read(text)));
});

test.each([
  ['nothing', '', 'The file is empty.'],
  ['a cut file', file({}).slice(0, -1), 'not valid JSON'],
  ['a ZIP', 'PK\x03\x04', 'ZIP archive'],
  ['a code page', Buffer.from(`\n${chat(user('é'))}`, 'latin1'), 'Line 2 is not valid UTF-8'],
  ['other JSON', '[]', 'not a Paddock file'],
  ['a newer version', file({ version: 2, tools: 'new' }), 'version 2, which is newer'],
  ['no version', '{"format":"paddock"}', 'version is missing.'],
  ['a million levels', '['.repeat(1e6) + ']'.repeat(1e6), 'more than 200 levels'],
  ['a tool with no source', file({ tools: [{ name: 'a' }] }), 'tools.0.source is missing.'],
  [
    'a name with a space',
    file({ tools: [{ name: 'a b', source: '' }] }),
    'tools.0.name must match',
  ],
  [
    'an empty condition',
    file({ policies: [{ id: 'p', action: 'deny', condition: {} }] }),
    'policies.0: condition needs',
  ],
  [
    'an unknown role',
    chat({ role: 'bot', content: '' }),
    'conversations.0.messages.0.role must be "user"',
  ],
  ['half an ending', chat(user('', { ending: { kind: 'failed' } })), 'messages.0.ending'],
  [
    'a repeated id',
    chat(user('', { id: 'a' }), user('', { id: 'a' })),
    'Two messages have the id "a"',
  ],
  ['a lost parent', chat(user('', { parent: 'gone' })), 'The parent "gone"'],
  ['a loop', chat(user('', { id: 'a', parent: 'b' }), user('', { id: 'b' })), 'its own ancestor'],
  ['a lost leaf', file({ conversations: [{ leaf: 'x', messages: [] }] }), 'The leaf "x"'],
  ['a huge message', chat(user('é'.repeat(2_000_001))), '4 MB at most'],
])('%s is refused, and the cause named', async (_name, bytes, cause) => {
  expect(await read(bytes)).toMatchObject({ ok: false, message: expect.stringContaining(cause) });
});

test.each([
  ['../Frost: "$(rm)" für?', 'frost-rm-für.paddock.json'],
  ['…', 'untitled.paddock.json'],
  ['❤️', 'untitled.paddock.json'],
  ['Fu\u0308r', 'für.paddock.json'],
  ['NUL', 'nul-file.paddock.json'],
])('%s is saved as %s', (title, name) => expect(toFileName(title)).toBe(name));

test.each([
  [
    { conversations: [{ messages: [], files: [{ name: '../a', data: '' }] }] },
    "cannot be a file's name",
  ],
  [{ conversations: [{ messages: [], files: [{ name: 'a', data: '*' }] }] }, 'base64'],
  [{ tools: [{ name: 'a', source: '', program: { name: 'a.wasm', data: '*' } }] }, 'base64'],
])('the binary parts of %j are refused', async (contents, message) => {
  expect((await read(file(contents))).message).toContain(message);
});

test('messages in any order come out each after its parent, unless some form a loop', async () => {
  const parents = fc.array(fc.option(fc.nat(), { freq: 3 }), { maxLength: 6 });
  await fc.assert(
    fc.asyncProperty(parents, async (picks) => {
      const parents = picks.map((pick) => (pick === null ? null : pick % picks.length));
      const loops = parents.some(
        (start) => parents.reduce((at) => parents[at] ?? null, start) !== null,
      );
      const given = parents.map((parent, at) =>
        user('', { id: `${at}`, parent: parent?.toString() ?? null }),
      );
      const { value, message } = await read(chat(...given));
      if (loops) return void expect(message).toContain('its own ancestor');
      const { messages } = value.conversations[0];
      expect(messages.toSorted((a, b) => a.id - b.id)).toEqual(given);
      for (const [at, { parent }] of messages.entries())
        expect([null, ...messages.slice(0, at).map(({ id }) => id)]).toContain(parent);
    }),
  );
});

test("a conversation's id can be put in an address", async () => {
  const { value } = await read(file({ conversations: [{ id: 'a\ud83d', messages: [] }] }));
  expect(encodeURIComponent(value.conversations[0].id)).toBe('a%EF%BF%BD');
});

test('any title gives a name that is visible, short enough, and plain to a shell and to Windows', () => {
  fc.assert(
    fc.property(AWKWARD, fc.constantFrom(1, 99), (title, times) => {
      const name = toFileName(title.repeat(times));
      expect(name).toMatch(/^[\p{L}\p{N}][\p{L}\p{M}\p{N}-]*\.paddock\.json$/u);
      expect(name).not.toMatch(/^con\./);
      expect(Buffer.byteLength(name)).toBeLessThan(256);
    }),
  );
});

import { posix } from 'node:path';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { AWKWARD, expectClear, JSON_VALUE, textFrom } from '../formats/arbitrary.fixture';
import {
  gptChat,
  gptSays,
  HOLLAMA,
  lines,
  PNG,
  serializeExport,
  TOOL_LOOPS,
} from './chats/exports.fixture';
import { parseEntries } from './chats/records';
import { resolveSibling } from './files/archive';
import { readFile, readFiles } from './read';
import { areExports } from './sniff';

const read = (bytes, options) => readFile(new File([bytes], 'a.dat'), options);
const json = (value) => Buffer.from(JSON.stringify(value));
const chat = (title) => gptChat(title, gptSays('user', 'A "quote", a ] and a \\'));
const titles = ({ value }) => value.conversations.map(({ title }) => title);
const session = (id) => [
  { type: 'session', id, name: id },
  { type: 'message', message: { convId: id, parent: null, role: 'user', content: id } },
];
const paddock = (rest) => json({ format: 'paddock', version: 1, ...rest });
const TOOL = { name: 'a', source: '' };

describe('a bad conversation fails alone', () => {
  test('in a list', async () => {
    const huge = gptChat('Huge', gptSays('user', 'a'.repeat(4_000_001)));
    const entries = [7, chat('A'), gptChat('Empty'), huge, { title: 'Odd', mapping: 1 }].map(json);
    const result = await read(`[${entries.join()}, {"mapping": oops}, ${json(chat('B'))}]`);
    expect(titles(result)).toEqual(['A', 'B']);
    expect(result.value.notes).toEqual([
      'Entry 1 is left out: It is not a conversation in a known format.',
      '“Empty” is left out: The conversation has no messages.',
      expect.stringMatching(/^“Huge” is left out: .*4 MB at most/),
      '“Odd” is left out: It is not a conversation in a known format.',
      expect.stringMatching(/^Entry 6 is left out: It is not valid JSON/),
    ]);
  });

  test('in a download that was cut short', async () => {
    const result = await read(json([chat('A'), chat('B')]).subarray(0, -40));
    expect(titles(result)).toEqual(['A']);
    expect(result.value.notes).toEqual([expect.stringMatching(/^Entry 2.*cut short/)]);
  });

  test('among lines, and its messages join no other', async () => {
    const result = await read(`${lines(...session('A'))}{"type":"sess\n${lines(session('B')[1])}`);
    expect(result.value.conversations.map(({ messages }) => messages.length)).toEqual([1, 1]);
    expect(result.value.notes).toEqual([expect.stringMatching(/^Line 3 is left out/)]);
  });

  test('on the first line', async () => {
    const result = await read(
      `{"messages": NaN}\n${lines({ title: 'B', ...TOOL_LOOPS['openai.json'] })}`,
    );
    expect(titles(result)).toEqual(['B']);
  });

  test('and the file is refused if there is no other', async () => {
    expect((await read(json([gptChat('Empty')]))).message).toContain(
      'The conversation has no messages.',
    );
  });
});

test('a Paddock file that is cut short is not taken for messages', async () => {
  const text =
    '{"format":"paddock","conversations":[{"messages":[\n{"role":"user","content":"a"}\n';
  expect((await read(text)).message).toContain('not valid JSON');
});

describe.each(Object.entries(TOOL_LOOPS))('%s', (name, file) => {
  const text = serializeExport(name, file);

  test('is read alike however it was saved', async () => {
    const utf16 = Buffer.from(`\uFEFF${text}`, 'utf16le');
    const forms = [`\uFEFF${text}`, utf16, Buffer.from(utf16).swap16(), utf16.subarray(2)];
    for (const form of [
      ...forms,
      text.replaceAll('\n', '\r\n'),
      `\n${text}\n\n`,
      `\`\`\`json\n${text}\n\`\`\`\n`,
    ])
      expect(await read(form)).toEqual(await read(text));
    expect((await read(zipSync({ [`in/${name}`]: Buffer.from(text) }))).value).toEqual(
      (await read(text)).value,
    );
  });

  test('in a code page is read once that is named', async () => {
    const bytes = Buffer.from(
      text.replace(/[^\0-\xff]/g, (item) => `\\u${item.charCodeAt(0).toString(16)}`),
      'latin1',
    );
    expect(await read(bytes)).toMatchObject({ ok: false, needsCodePage: true });
    expect(await read(bytes, { codePage: 'windows-1250' })).toEqual(await read(text));
  });
});

test('progress rises through a list', async () => {
  const shares = [];
  await read(json([chat('A'), chat('B')]), { onProgress: (done) => shares.push(done) });
  expect(shares).toEqual([expect.closeTo(0.5, 1), expect.closeTo(1, 1)]);
});

describe('a ZIP', () => {
  test("of ChatGPT's gives its images, and names those that it cannot", async () => {
    const images = (...ids) => ({
      content_type: 'multimodal_text',
      parts: ids.map((id) => ({ content_type: 'image_asset_pointer', asset_pointer: id })),
    });
    const pictures = gptChat(
      'Pictures',
      gptSays(
        'user',
        images('file-service://file-Ab', 'file-service://file-A', 'sediment://file_0c'),
      ),
      gptSays('tool', images('sediment://file_0d')),
    );
    const { value } = await read(
      zipSync({
        'conversations.json': json([pictures]),
        'user.json': json({ id: 'u' }),
        'chat.html': Buffer.from('<p>'),
        'file-Ab-dot.png': Buffer.from(PNG, 'base64'),
        'dalle-generations/file_0c-1.webp': Buffer.from('RIFF'),
        'user-1/file_0d-2.dat': Buffer.from(PNG, 'base64'),
      }),
    );
    expect(value.conversations).toMatchObject([
      {
        messages: [{ attachments: [{ mediaType: 'image/png', data: PNG }] }, {}],
        files: [{ name: 'image-1.png', data: PNG }],
      },
    ]);
    expect(value.notes).toEqual([
      'Left out of “Pictures”: an image that is not in the export; an image that is neither PNG nor JPEG.',
      'Left out, with no conversations in them: user.json.',
    ]);
  });

  test('gives all that is in it, and a damaged file fails alone', async () => {
    const result = await read(
      zipSync({
        'a.jsonl': Buffer.from(lines(...session('A'), ...session('B'))),
        'b.json': Buffer.from('{"conv":'),
        'c.json': paddock({ tools: [TOOL] }),
        'd/agent.yaml': Buffer.from('greeting: Hi'),
        '__MACOSX/._a.jsonl': Buffer.from([0, 5, 0xff]),
      }),
    );
    expect(titles(result)).toEqual(['A', 'B']);
    expect(result.value).toMatchObject({
      tools: [TOOL],
      agents: [{ name: 'd' }],
      notes: [expect.stringMatching(/^b.json is left out: It is not valid JSON/)],
    });
  });
});

test("of several files, a bad one fails alone, and a backup's switches are not mixed up", async () => {
  const switches = { tools: [0], policies: [], conversations: [] };
  const { value } = await readFiles([
    new File([json([chat('A')])], 'a.json'),
    new File([''], 'b.json'),
    new File([paddock({ tools: [TOOL], switches })], 'c.json'),
  ]);
  expect(value).toMatchObject({
    conversations: [{ title: 'A' }],
    tools: [TOOL],
    switches: undefined,
    notes: ['b.json is left out: The file is empty.', expect.stringContaining('by itself')],
  });
});

test.each([
  [true, 'a.txt', json([chat('A')])],
  [true, 'a.txt', Buffer.from(`\uFEFF${json(HOLLAMA)}`, 'utf16le')],
  [true, 'a.txt', paddock({})],
  [true, 'a.zip', zipSync({})],
  [false, 'a.docx', zipSync({})],
  [false, 'a.json', json([{ name: 'Ann', role: 'user' }])],
  [false, 'a.md', `Send ${json(HOLLAMA)}`],
])('it is %s that %s (case %#) is plainly an export', async (expected, name, bytes) => {
  expect(await areExports([new File([bytes], name)])).toBe(expected);
});

test('a list or lines, read entry by entry, give what JSON.parse gives', () => {
  const form = fc.constantFrom(
    (values) => JSON.stringify(values),
    (values) => JSON.stringify(values, null, '\t'),
    (values) => lines(...values),
  );
  fc.assert(
    fc.property(fc.array(JSON_VALUE, { minLength: 2, maxLength: 4 }), form, (values, form) => {
      expect(Array.from(parseEntries(form(values)), ({ value }) => value)).toEqual(values);
    }),
  );
});

test('a path in an archive is resolved as POSIX does, and never above its top', () => {
  const path = textFrom(['a/', 'b/', '../', './', '/']).map((folder) => `${folder}c`);
  fc.assert(
    fc.property(path, path, (from, named) => {
      expect(`/${resolveSibling(from, named)}`).toBe(posix.join('/', from, '..', named));
    }),
  );
});

test('a ZIP with damaged bytes is read, or refused in clear words', async () => {
  const zip = zipSync(
    { 'a.json': json([chat('A')]), 'b/agent.yaml': Buffer.from('greeting: Hi') },
    { mtime: 1e12 },
  );
  const damage = fc.array(
    fc.tuple(fc.noBias(fc.integer({ min: 4, max: zip.length - 1 })), fc.nat(255)),
  );
  await fc.assert(
    fc.asyncProperty(damage, async (damage) => {
      const { value, message } = await read(Object.assign(zip.slice(), Object.fromEntries(damage)));
      for (const words of value?.notes ?? [message]) expectClear(words);
    }),
  );
});

test('an export is known by its start, and text about one is not, whatever they say', async () => {
  await fc.assert(
    fc.asyncProperty(AWKWARD, fc.constantFrom('utf8', 'utf16le'), async (content, encoding) => {
      const text = JSON.stringify([{ content, role: 'user' }]);
      const isExport = (text) => areExports([new File([Buffer.from(text, encoding)], 'a.json')]);
      expect([await isExport(text), await isExport(JSON.stringify([text]))]).toEqual([true, false]);
    }),
  );
});

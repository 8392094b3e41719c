import { expect, test } from 'vitest';
import { readContent, readOwnContent } from './content';

const text = (value) => ({ type: 'text', text: value });
const PNG = 'iVBORw0KGgoAAAAN';

test('structured content is kept beside a summary, and is not repeated', () => {
  const read = (summary, structuredContent) =>
    readContent({ content: [text(summary)], structuredContent }, 't').content;
  expect(read('Found 1.', { rows: ['a'] })).toBe('Found 1.\n{"rows":["a"]}');
  expect(read('{ "b": 1, "a": 2 }', { a: 2, b: 1 })).toBe('{ "b": 1, "a": 2 }');
  expect(read('A note', { content: 'A note' })).toBe('A note');
});

test('an image becomes a file, and its data never becomes text', () => {
  const { content, files } = readContent(
    { content: [{ type: 'image', mimeType: 'image/jpeg', data: PNG }] },
    'draw',
  );
  expect(files).toEqual([
    { name: expect.stringMatching(/^draw-\w{8}\.png$/), mediaType: 'image/png', data: PNG },
  ]);
  expect(content).toContain(files[0].name);
  expect(content).not.toContain(PNG);
});

test("a file's name cannot leave the folder, and a false image is not taken for one", () => {
  const resource = { uri: 'file:///../../etc/a b.png', mimeType: 'image/png', blob: 'AAAA' };
  const [file] = readContent({ content: [{ type: 'resource', resource }] }, 't').files;
  expect(file).toMatchObject({
    name: expect.stringMatching(/^a_b-\w{8}\.png$/),
    mediaType: 'application/octet-stream',
  });
});

test.each([
  ['bad-result', '%%%'],
  ['too-large', 'A'.repeat(28_000_000)],
])('a file is refused as %s', (kind, data) => {
  expect(readContent({ content: [{ type: 'file', data }] }, 't').failure.kind).toBe(kind);
});

test("a user's result is read as parts only if it has a file", () => {
  expect(readOwnContent(JSON.stringify({ content: [text('a')] }))).toBeUndefined();
  expect(
    readOwnContent(JSON.stringify({ content: [{ type: 'image', url: 'a' }] })),
  ).toBeUndefined();
  expect(readOwnContent(JSON.stringify({ content: [{ type: 'image', data: PNG }] }))).toBeDefined();
});

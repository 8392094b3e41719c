import { zipSync } from 'fflate';
import { expect, test, vi } from 'vitest';
import { nested } from '../formats/arbitrary.fixture';
import { readAttachments } from './attachment';
import { readFile, readFiles, readFolder } from './read';

const file = (rest) => JSON.stringify({ format: 'paddock', version: 1, ...rest });
const chat = (...messages) => file({ conversations: [{ messages }] });
const user = (content, rest) => ({ role: 'user', content, ...rest });
const read = (content) => readFile(new Blob([content]));
const limited = (limits) => file({ tools: [{ name: 'a', source: '', limits }] });
const set = (settings) => file({ conversations: [{ messages: [], settings }] });
const rule = (levels) =>
  JSON.stringify({ action: 'deny', condition: { field: 'a', equals: nested(levels - 2) } });
const attached = (attachment) => chat(user('', { attachments: [{ name: 'a', ...attachment }] }));

function zipDeclaring(bytes) {
  const zip = Buffer.from(zipSync({ 'a.json': Buffer.from(file({})) }, { level: 0 }));
  zip.writeUInt32LE(bytes, zip.indexOf('PK\x01\x02') + 24);
  return zip;
}

test.each([
  ["a tool's time", 600_000, (timeMs) => limited({ timeMs }), 'timeMs must be <= 600000'],
  ["a tool's memory", 1024, (memoryMiB) => limited({ memoryMiB }), 'memoryMiB must be <= 1024'],
  [
    "a tool's result",
    2 ** 24,
    (resultBytes) => limited({ resultBytes }),
    'resultBytes must be <= 16777216',
  ],
  [
    'what is shown of a result',
    2 ** 24,
    (resultChars) => set({ resultChars }),
    'resultChars must be <= 16777216',
  ],
  ['the requests in a turn', 200, (maxSteps) => set({ maxSteps }), 'maxSteps must be <= 200'],
  ['a message', 4e6, (bytes) => chat(user('a'.repeat(bytes))), '4 MB at most'],
  ['an attached text', 20e6, (length) => attached({ text: 'a'.repeat(length) }), '20 MB'],
  [
    'an attached image',
    20e6,
    (bytes) => attached({ mediaType: 'image/png', data: Buffer.alloc(bytes).toString('base64') }),
    '20 MB',
  ],
  ['what a ZIP unpacks to', 500e6, zipDeclaring, 'over 500 MB'],
  ['nesting in JSON', 200, (levels) => file({ x: nested(levels - 1) }), 'more than 200 levels'],
  [
    'nesting in YAML',
    200,
    (levels) => `format: paddock\nversion: 1\nx: ${JSON.stringify(nested(levels - 1))}`,
    'more than 200 levels',
  ],
  ['nesting in a rule, which must fit in an export', 190, rule, 'more than 190 levels'],
])('%s is read at its limit, and refused just past it', async (_name, limit, fileWith, refusal) => {
  expect((await read(fileWith(limit))).message).toBeUndefined();
  expect((await read(fileWith(limit + 1))).message).toContain(refusal);
});

const ofSize = (size, text) =>
  Object.defineProperty(new File([text], 'a'), 'size', { value: size });

test('a file may be 500 MB, and so may the files of one import', async () => {
  const readSizes = (...sizes) => readFiles(sizes.map((size) => ofSize(size, file({}))));
  expect([(await readSizes(500e6)).ok, (await readSizes(500e6 - 1, 1)).ok]).toEqual([true, true]);
  expect((await readFile({ size: 500e6 + 1 })).message).toBe(
    'A file may be 500 MB at most, and this one is 501 MB.',
  );
  expect((await readSizes(500e6, 1)).message).toContain('500 MB at most');
});

test('a file that is attached to a message may be 20 MB', async ({ onTestFinished }) => {
  onTestFinished(() => vi.unstubAllGlobals());
  vi.stubGlobal('createImageBitmap', () => Promise.reject(new Error('It is no image.')));
  expect((await readAttachments([ofSize(20e6, 'Hay')])).attached[0].attachment.text).toBe('Hay');
  expect((await readAttachments([ofSize(20e6 + 1, 'Hay')])).errors[0]).toContain('limit of 20 MB');
});

test('a folder may hold 500 MB', async () => {
  const buildFolder = (size) => [
    Object.assign(ofSize(size, 'greeting: Hi'), { webkitRelativePath: 'a/agent.yaml' }),
  ];
  expect((await readFolder(buildFolder(500e6))).ok).toBe(true);
  expect((await readFolder(buildFolder(500e6 + 1))).message).toContain('over 500 MB');
});

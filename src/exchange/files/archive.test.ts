import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { unzip } from './archive';

test('an image without an extension is unpacked, also from a folder with a dot in its name', () => {
  const paths = ['file-abc', 'export.2024/file-def', 'export.2024/file-ghi.exe'];
  const zip = zipSync(Object.fromEntries(paths.map((path) => [path, new Uint8Array([1])])));
  expect([...unzip(zip).value.keys()]).toEqual(['file-abc', 'export.2024/file-def']);
});

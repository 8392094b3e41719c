import { expect, test } from 'vitest';
import { withListedFile } from './recovery';

const path = '/yard/feed/';
const listing = { arguments: { path }, result: 'feed.md\nhay-2025.csv\nhay-2026.csv\noats.txt' };
const failed = { arguments: { path }, result: 'It is a folder.', failure: 'error' };

test.each([
  ['Open the one about oats in /yard/feed/', '/yard/feed/oats.txt'],
  ['Open the one about hay in /yard/feed/', path],
  ['Open the one about straw in /yard/feed/', path],
])('after a folder was read as a file, %j gets the path %s', (request, wanted) => {
  expect(withListedFile(failed, [listing, failed], request)).toEqual({ path: wanted });
});

import type { JsonObject } from '../formats/json';
import fetchPage from './gallery/fetch-page.ts?raw';
import notes from './gallery/notes.ts?raw';
import ping from './gallery/ping.ts?raw';
import readFile from './gallery/read-file.ts?raw';
import summariseCsv from './gallery/summarise-csv.ts?raw';
import writeFile from './gallery/write-file.ts?raw';
import type { Tool } from './tool';

const text = (description: string): JsonObject => ({ type: 'string', description });
const objectSchema = (required: string[], properties: JsonObject): JsonObject => ({
  type: 'object',
  properties,
  ...(required.length > 0 && { required }),
});

/**
 * Example tools that use `host`, which the user can add to the library. Their sources are in
 * `gallery/`.
 */
export const GALLERY: Tool[] = [
  {
    name: 'ping',
    description: 'Tell whether a web server answers, and how fast.',
    parameters: objectSchema(['url'], { url: text('Such as https://example.org') }),
    source: ping,
    tags: ['web'],
  },
  {
    name: 'fetch_page',
    description: 'Fetch a web page or API as plain text. The server must allow CORS.',
    parameters: objectSchema(['url'], { url: text('The whole address, with https://') }),
    source: fetchPage,
    tags: ['web'],
  },
  {
    name: 'notes',
    description: 'List, read, save or delete notes. They last from chat to chat.',
    parameters: objectSchema(['action'], {
      action: { type: 'string', enum: ['list', 'read', 'save', 'delete'] },
      title: text('Not needed to list'),
      text: text('Only to save'),
    }),
    source: notes,
    tags: ['memory'],
  },
  {
    name: 'read_file',
    description: "Read one of the chat's files, or list them.",
    parameters: objectSchema([], { name: text('Leave out to list the files') }),
    source: readFile,
    tags: ['files'],
  },
  {
    name: 'write_file',
    description: 'Write a text file, in place of any with that name.',
    parameters: objectSchema(['name', 'text'], {
      name: text('Such as report.md'),
      text: text('All of its content'),
    }),
    source: writeFile,
    tags: ['files'],
  },
  {
    name: 'summarise_csv',
    description:
      "Count a CSV file's rows, and give each column's range and mean, or commonest values.",
    parameters: objectSchema(['name'], { name: text("The name of one of the chat's files") }),
    source: summariseCsv,
    tags: ['files'],
    limits: { timeMs: 60_000, memoryMiB: 256 },
  },
];

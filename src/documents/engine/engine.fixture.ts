import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { createDocumentEngine } from './engine';

export const readSqliteBinary = () =>
  readFile(createRequire(import.meta.url).resolve('@sqlite.org/sqlite-wasm/sqlite3.wasm'));

/** The real engine, on the test's own thread. */
export const engine = createDocumentEngine(readSqliteBinary);

// The entry point of the worker for documents in a browser.
import sqliteUrl from '@sqlite.org/sqlite-wasm/sqlite3.wasm?url';
import { createBirpc } from 'birpc';
import { createDocumentEngine } from '../engine/engine';

// With this class present, SQLite starts a worker for databases on disk, and waits for it. The tables stay in memory.
Reflect.deleteProperty(globalThis, 'FileSystemHandle');

const engine = createDocumentEngine(async () =>
  (await fetch(new URL(sqliteUrl, import.meta.url))).arrayBuffer(),
);

createBirpc(
  { ...engine, ping: () => undefined },
  {
    post: (message) => postMessage(message),
    on: (receive) => addEventListener('message', ({ data }) => receive(data)),
  },
);

// The entry point of the worker for documents in a browser.
import sqliteUrl from '@sqlite.org/sqlite-wasm/sqlite3.wasm?url';
import { createBirpc } from 'birpc';
import { createDocumentEngine } from '../engine/engine';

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

// The entry point of the worker thread for documents in Node.
import { parentPort } from 'node:worker_threads';
import { createBirpc } from 'birpc';
import { createDocumentEngine } from '../engine/engine';

const engine = createDocumentEngine(async () => {
  const { default: dataUrl } = await import('@sqlite.org/sqlite-wasm/sqlite3.wasm?inline');
  return Buffer.from(dataUrl.slice(dataUrl.indexOf(',') + 1), 'base64');
});

createBirpc(
  { ...engine, ping: () => undefined },
  {
    post: (message) => parentPort?.postMessage(message),
    on: (receive) => parentPort?.on('message', receive),
  },
);

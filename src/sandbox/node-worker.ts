import { parentPort } from 'node:worker_threads';
import engine from '@jitl/quickjs-wasmfile-release-sync/wasm?inline';
import type { ToWorker } from './protocol';
import { serve } from './serve';
import { runCommand, type Command } from './wasi/command';

const post = (message: unknown): void => parentPort?.postMessage(message);
const receive = serve(post, () =>
  WebAssembly.compile(Buffer.from(engine.slice(engine.indexOf(',') + 1), 'base64')),
);

parentPort?.on('message', (message: ToWorker | Command) => {
  if ('type' in message) receive(message);
  else void runCommand(message).then(post);
});

// The entry point of a worker thread in Node. It runs both sandbox jobs and WASI programs.
import { parentPort } from 'node:worker_threads';
import engine from '@jitl/quickjs-wasmfile-release-sync/wasm?inline';
import type { MessageToWorker } from '../protocol/messages';
import { runCommand, type WasiCommand } from '../wasi/command';
import { serve } from '../worker/serve';

const post = (message: unknown): void => parentPort?.postMessage(message);
const receive = serve(post, () =>
  WebAssembly.compile(Buffer.from(engine.slice(engine.indexOf(',') + 1), 'base64')),
);

parentPort?.on('message', (message: MessageToWorker | WasiCommand) => {
  if ('type' in message) receive(message);
  else void runCommand(message).then(post);
});

import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { Sandbox } from './sandbox';
import { serve } from './worker/serve';

const wasm = createRequire(import.meta.url).resolve('@jitl/quickjs-wasmfile-release-sync/wasm');
const engine = readFile(wasm).then((bytes) => WebAssembly.compile(bytes));

/**
 * Runs the real engine on the test's own thread. Anything that needs a worker to be terminated is
 * tested in e2e/.
 */
export const spawnInProcess = (receive) => {
  let alive = true;
  const later = (listener) => (message) => queueMicrotask(() => alive && listener(message));
  return { post: later(serve(later(receive), () => engine)), terminate: () => (alive = false) };
};

export const sandbox = new Sandbox(spawnInProcess);

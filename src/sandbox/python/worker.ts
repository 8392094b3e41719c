// The worker that runs Python. It is bundled into one classic script, because a frame with no
// origin can start no other kind of worker.
import './hide-import-scripts';
import { loadPyodide, type PyodideAPI } from 'pyodide';
import createPyodideModule from 'pyodide/pyodide.asm.mjs';
import { createLimitedConsole } from '../protocol/limited-console';
import type { MessageToWorker, Program } from '../protocol/messages';
import { ReadingsRecorder } from '../protocol/readings';
import runner from './runner.py?raw';

/** The frame can load nothing, so the page hands in all that Pyodide needs. */
export interface PyodideAssets {
  wasm: Blob;
  stdlib: Blob;
  lock: string;
  /**
   * A memory snapshot of a loaded interpreter. Without one, the worker makes one and sends it back
   * before it runs any tool.
   */
  snapshot?: Blob;
}

type Deliver = (id: number, json: string) => void;

const PAGE_BYTES = 65_536;

async function loadPython(
  { wasm, stdlib, lock, snapshot }: PyodideAssets,
  port: MessagePort,
): Promise<PyodideAPI> {
  globalThis.fetch = (url) =>
    Promise.resolve(
      new Response(
        (url as URL).href.endsWith('.wasm') ? wasm.slice(0, undefined, 'application/wasm') : stdlib,
      ),
    );
  const options = {
    indexURL: 'https://pyodide.invalid/',
    lockFileContents: lock,
    createPyodideModule,
    // With the real globals, a tool could fill the JavaScript heap, which the memory cap does not cover.
    jsglobals: Object.create(null) as object,
  };
  if (snapshot) return loadPyodide({ ...options, _loadSnapshot: snapshot.arrayBuffer() });

  const python = await loadPyodide({ ...options, _makeSnapshot: true });
  python.runPython(runner);
  const newSnapshot = new Blob([python.makeMemorySnapshot() as Uint8Array<ArrayBuffer>]);
  port.postMessage(newSnapshot);
  return loadPython({ wasm, stdlib, lock, snapshot: newSnapshot }, port);
}

function capMemory(bytes: number): void {
  const { prototype } = WebAssembly.Memory;
  // eslint-disable-next-line @typescript-eslint/unbound-method -- The method is called with an explicit `this`.
  const { grow } = prototype;
  prototype.grow = function (this: WebAssembly.Memory, pages: number) {
    if (this.buffer.byteLength + pages * PAGE_BYTES > bytes) throw new RangeError('Over the cap');
    return grow.call(this, pages);
  };
}

/**
 * Routes the clock and the random source through the recorder. Nothing is restored, because the
 * worker serves only one call.
 */
function recordClockAndRandom(recorder: ReadingsRecorder): void {
  const getRandomValues = crypto.getRandomValues.bind(crypto);
  recorder.watchClock();
  crypto.getRandomValues = (view) => {
    const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
    bytes.set(recorder.read(`random ${bytes.length}`, () => [...getRandomValues(bytes)]));
    return view;
  };
}

function run(
  python: PyodideAPI,
  { source, argsJson, adapter, limits, readings }: Program,
  post: (json: string) => void,
): Deliver {
  const recorder = new ReadingsRecorder(readings);
  recordClockAndRandom(recorder);
  function send(json: string): void {
    if (/^\{"type": ?"(return|fail)"/.test(json))
      post(JSON.stringify({ type: 'readings', readings: recorder.readings }));
    post(json);
  }
  const log = createLimitedConsole((line) => send(JSON.stringify({ type: 'console', ...line })));
  python.setStdout({ batched: (text) => log('log', text) });
  python.setStderr({ batched: (text) => log('error', text) });
  capMemory(limits.memoryMiB * 2 ** 20);
  send('{"type":"started"}');
  const start = (python.globals as unknown as Map<string, (...args: unknown[]) => Deliver>).get(
    'start',
  );
  return start?.(send, source, argsJson, adapter) ?? (() => undefined);
}

addEventListener('message', ({ data, ports: [port] }: MessageEvent<PyodideAssets>) => {
  if (!port) return;
  const send = (json: string): void => port.postMessage(json);
  const crash = (error: unknown): void =>
    send(JSON.stringify({ type: 'crash', reason: String(error) }));
  addEventListener('error', ({ message }) => crash(message));
  const loading = loadPython(data, port);
  let deliver: Deliver | undefined;
  port.onmessage = ({ data: message }: MessageEvent<MessageToWorker>) => {
    if (message.type === 'reply') deliver?.(message.id, message.json);
    if (message.type === 'run')
      loading.then((python) => (deliver = run(python, message.program, send))).catch(crash);
  };
});

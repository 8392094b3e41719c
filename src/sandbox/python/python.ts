import lockUrl from 'pyodide/pyodide-lock.json?url';
import wasmUrl from 'pyodide/pyodide.asm.wasm?url';
import stdlibUrl from 'pyodide/python_stdlib.zip?url';
import type { SpawnWorker } from '../pool';
import type { SandboxLimits } from '../protocol/messages';
import { Sandbox } from '../sandbox';
import frameScript from './frame-script.js?raw';
import { readReport } from './reports';
import type { PyodideAssets } from './worker';
import script from './worker.ts?classic';

/**
 * The frame also inherits the page's content security policy, which allows this one inline script
 * by its hash.
 */
const FRAME_HTML = `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline' 'wasm-unsafe-eval'; worker-src blob:"><script>${frameScript.trim()}</script>`;

interface Interpreter {
  port: MessagePort;
  frame: HTMLIFrameElement;
}

async function download(url: string): Promise<Blob> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} gave the status ${response.status}.`);
  return response.blob();
}

/**
 * Creates a sandbox for Python. Pyodide alone is no security boundary, so each interpreter runs in
 * a frame that has no origin and may load nothing. An interpreter serves one call, and the next one
 * is started when that call ends.
 */
export async function createPythonSandbox(): Promise<Sandbox> {
  const [wasm, stdlib, lock] = await Promise.all([
    download(wasmUrl),
    download(stdlibUrl),
    download(lockUrl),
  ]);
  const assets: PyodideAssets = { wasm, stdlib, lock: await lock.text() };
  let spare: Interpreter | undefined;

  function startInterpreter(): Interpreter {
    const { port1, port2 } = new MessageChannel();
    const frame = Object.assign(document.createElement('iframe'), {
      hidden: true,
      title: 'Python',
      srcdoc: FRAME_HTML,
    });
    frame.sandbox.add('allow-scripts');
    frame.onload = () => frame.contentWindow?.postMessage({ script, parts: assets }, '*', [port2]);
    document.body.append(frame);
    return { port: port1, frame };
  }

  const spawn: SpawnWorker = (receive) => {
    const { port, frame } = spare ?? startInterpreter();
    spare = undefined;
    let limits: SandboxLimits | undefined;
    let started = false;
    port.onmessage = ({ data }: MessageEvent<unknown>) => {
      // A snapshot is trusted only from an interpreter that has not yet run a tool's code.
      if (data instanceof Blob && !started) assets.snapshot ??= data;
      else if (limits) {
        const message = readReport(data, limits);
        // | !started) | A second `started` message would let a tool restart its own time limit.
        if (message.type !== 'started' || !started) receive(message);
        started = true;
      }
    };
    return {
      singleUse: true,
      post(message) {
        if (message.type === 'run') limits = message.program.limits;
        port.postMessage(message);
      },
      terminate() {
        port.close();
        frame.remove();
        spare ??= startInterpreter();
      },
    };
  };
  return new Sandbox(spawn);
}

import wasmUrl from '@jitl/quickjs-wasmfile-release-sync/wasm?url';
import type { MessageToWorker } from '../protocol/messages';
import { serve } from './serve';

const receive = serve(
  (message) => postMessage(message),
  async () => {
    // Not `compileStreaming`: it refuses a file from a static host that sends the wrong type.
    const response = await fetch(new URL(wasmUrl, import.meta.url));
    return WebAssembly.compile(await response.arrayBuffer());
  },
);

addEventListener('message', ({ data }: MessageEvent<MessageToWorker>) => receive(data));

// The entry point of the sandbox's worker in a browser.
import wasmUrl from '@jitl/quickjs-wasmfile-release-sync/wasm?url';
import type { MessageToWorker } from '../protocol/messages';
import { serve } from './serve';

const receive = serve(
  (message) => postMessage(message),
  async () => {
    // `compileStreaming` would refuse the file from a static host that sends the wrong content
    // type.
    const response = await fetch(new URL(wasmUrl, import.meta.url));
    return WebAssembly.compile(await response.arrayBuffer());
  },
);

addEventListener('message', ({ data }: MessageEvent<MessageToWorker>) => receive(data));

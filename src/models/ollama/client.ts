import { Ollama } from 'ollama/browser';
import { isJsonObject, parseJson } from '../../formats/json';
import type { ExchangeRecorder } from '../server/exchange';
import {
  describeUnreadableLine,
  findErrorMessage,
  sendRequest,
  type Server,
} from '../server/server';

/**
 * A client for one request. Ollama sends no headers until the first token, so the library's own
 * abort cannot reach a loading model. The signal can.
 */
export function createClient(server: Server, signal: AbortSignal, tap?: ExchangeRecorder): Ollama {
  return new Ollama({
    host: server.address,
    async fetch(url, init) {
      const response = await sendRequest(server, url as string, { ...init, signal }, tap);
      // Only a streamed request comes with a signal of the library's.
      return init?.signal && response.body
        ? new Response(checkLines(response.body, tap))
        : response;
    },
  });
}

/** Makes a request that may take long, once the queue has a place for it. Its connection is closed afterwards. */
export async function runQueued<T>(
  server: Server,
  signal: AbortSignal,
  work: (client: Ollama) => Promise<T>,
): Promise<T> {
  const over = new AbortController();
  const either = AbortSignal.any([signal, over.signal]);
  try {
    await server.queue?.acquireSlot(server.address, either);
    return await work(createClient(server, either));
  } finally {
    over.abort();
  }
}

/** The library skips a line that it cannot parse, and the reply then looks whole. Here it fails. */
function checkLines(
  body: ReadableStream<Uint8Array<ArrayBuffer>>,
  tap?: ExchangeRecorder,
): ReadableStream<Uint8Array> {
  const decoder = new TextDecoder();
  const encoder = new TextEncoder();
  let unfinished = '';

  function checked(line: string): string {
    if (!line.trim()) return '';
    const value = parseJson(line);
    const error = isJsonObject(value) ? findErrorMessage(value) : describeUnreadableLine(line);
    return `${error === undefined ? line : JSON.stringify({ error })}\n`;
  }

  return body.pipeThrough(
    new TransformStream<Uint8Array, Uint8Array>({
      transform(bytes, controller) {
        const text = decoder.decode(bytes, { stream: true });
        tap?.recordPiece(text);
        const lines = text.split('\n');
        lines[0] = unfinished + (lines[0] ?? '');
        unfinished = lines.pop() ?? '';
        controller.enqueue(encoder.encode(lines.map(checked).join('')));
      },
      flush: (controller) => controller.enqueue(encoder.encode(checked(unfinished))),
    }),
  );
}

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
 * Creates a client for one request. Ollama sends no headers until the first token, so the library's
 * own abort cannot reach a loading model, but `signal` can.
 */
export function createClient(
  server: Server,
  signal: AbortSignal,
  recorder?: ExchangeRecorder,
): Ollama {
  return new Ollama({
    host: server.address,
    async fetch(url, init) {
      const response = await sendRequest(server, url as string, { ...init, signal }, recorder);
      // The library passes a signal of its own only with a streamed request.
      return init?.signal && response.body
        ? new Response(checkLines(response.body, recorder))
        : response;
    },
  });
}

/** Runs a long request once the queue has a slot for it, and closes the connection afterwards. */
export async function runQueued<T>(
  server: Server,
  signal: AbortSignal,
  request: (client: Ollama) => Promise<T>,
): Promise<T> {
  const finished = new AbortController();
  const combinedSignal = AbortSignal.any([signal, finished.signal]);
  try {
    await server.queue?.acquireSlot(server.address, combinedSignal);
    return await request(createClient(server, combinedSignal));
  } finally {
    finished.abort();
  }
}

/**
 * The library skips a line that it cannot parse, so a damaged reply would look complete. This
 * stream turns such a line into an error.
 */
function checkLines(
  body: ReadableStream<Uint8Array<ArrayBuffer>>,
  recorder?: ExchangeRecorder,
): ReadableStream<Uint8Array> {
  const decoder = new TextDecoder();
  const encoder = new TextEncoder();
  let partialLine = '';

  function checkLine(line: string): string {
    if (!line.trim()) return '';
    const value = parseJson(line);
    const error = isJsonObject(value) ? findErrorMessage(value) : describeUnreadableLine(line);
    return `${error === undefined ? line : JSON.stringify({ error })}\n`;
  }

  return body.pipeThrough(
    new TransformStream<Uint8Array, Uint8Array>({
      transform(bytes, controller) {
        const text = decoder.decode(bytes, { stream: true });
        recorder?.recordPiece(text);
        const lines = text.split('\n');
        lines[0] = partialLine + (lines[0] ?? '');
        partialLine = lines.pop() ?? '';
        controller.enqueue(encoder.encode(lines.map(checkLine).join('')));
      },
      flush: (controller) => controller.enqueue(encoder.encode(checkLine(partialLine))),
    }),
  );
}

import { Ollama } from 'ollama/browser';
import { isJsonObject, parseJson, type Json } from '../../agent/json';
import type { Wiretap } from '../exchange';
import type { RequestQueue } from '../queue';

/** Where an Ollama is, and how to reach it. */
export interface Server {
  /** As `readAddress` gives it. */
  address: string;
  token?: string;
  /** Takes the place of the network, as for the simulator in the page. */
  fetch?: typeof fetch;
  queue?: RequestQueue;
}

/** The server answered, with a status other than success. */
export class StatusError extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

/** Starts the error of a line that is no JSON object. */
export const GARBLED = 'unreadable line: ';
const EXCERPT_LENGTH = 200;

/**
 * A client for one request. Ollama sends no headers until the first token, so the library's own
 * abort cannot reach a loading model. The signal can.
 */
export function clientFor(
  { address, token, fetch: send = fetch }: Server,
  signal: AbortSignal,
  tap?: Wiretap,
): Ollama {
  return new Ollama({
    host: address,
    headers: token ? { Authorization: `Bearer ${token}` } : undefined,
    async fetch(url, init) {
      // Some browsers would send the library's, and others not.
      const headers = new Headers(init?.headers);
      headers.delete('user-agent');
      tap?.request(url as string, { ...init, headers });
      const response = await send(url, { ...init, headers, signal });
      tap?.response(response);
      if (!response.ok) {
        const text = await response.text();
        tap?.refusal(text);
        throw new StatusError(
          response.status,
          errorIn(parseJson(text)) ?? text.slice(0, EXCERPT_LENGTH),
        );
      }
      // Only a streamed request comes with a signal of the library's.
      return init?.signal && response.body
        ? new Response(checkLines(response.body, tap))
        : response;
    },
  });
}

/** Makes a request that may take long, once the queue has a place for it. Its connection is closed afterwards. */
export async function inTurn<T>(
  server: Server,
  signal: AbortSignal,
  work: (client: Ollama) => Promise<T>,
): Promise<T> {
  const over = new AbortController();
  const either = AbortSignal.any([signal, over.signal]);
  try {
    await server.queue?.hold(server.address, either);
    return await work(clientFor(server, either));
  } finally {
    over.abort();
  }
}

function errorIn(body: Json | undefined): string | undefined {
  const error = isJsonObject(body) ? body.error : undefined;
  return typeof error === 'string' || error === undefined ? error : JSON.stringify({ error });
}

/** The library skips a line that it cannot parse, and the reply then looks whole. Here it fails. */
function checkLines(
  body: ReadableStream<Uint8Array<ArrayBuffer>>,
  tap?: Wiretap,
): ReadableStream<Uint8Array> {
  const decoder = new TextDecoder();
  const encoder = new TextEncoder();
  let unfinished = '';

  function checked(line: string): string {
    if (!line.trim()) return '';
    const value = parseJson(line);
    const error = isJsonObject(value) ? errorIn(value) : GARBLED + line.slice(0, EXCERPT_LENGTH);
    return `${error === undefined ? line : JSON.stringify({ error })}\n`;
  }

  return body.pipeThrough(
    new TransformStream<Uint8Array, Uint8Array>({
      transform(bytes, controller) {
        const text = decoder.decode(bytes, { stream: true });
        tap?.piece(text);
        const lines = text.split('\n');
        lines[0] = unfinished + (lines[0] ?? '');
        unfinished = lines.pop() ?? '';
        controller.enqueue(encoder.encode(lines.map(checked).join('')));
      },
      flush: (controller) => controller.enqueue(encoder.encode(checked(unfinished))),
    }),
  );
}

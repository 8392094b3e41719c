/** Reading a request and writing a response with Node's own server. */
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Json } from '../formats/json';
import { readJson } from '../formats/read-json';
import { ApiError, badRequest } from './protocol';

/** One request and its response. The signal is aborted if the client leaves, or if the server stops. */
export interface Exchange {
  request: IncomingMessage;
  response: ServerResponse;
  signal: AbortSignal;
}

export const tooLarge = (maxBytes: number): ApiError =>
  new ApiError(413, 'request_too_large', `A request may be ${maxBytes / 1e6} MB at most.`);

/** The rest of a body that is too large is read and dropped, because a client that cannot finish sending never reads the error. */
export async function readBody({ request, signal }: Exchange, maxBytes: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  await new Promise<void>((resolve, reject) => {
    const giveUp = (): void => reject(badRequest('The request was not sent to its end.'));
    if (signal.aborted) giveUp();
    signal.addEventListener('abort', giveUp);
    request.on('end', resolve).on('data', (chunk: Buffer) => {
      if ((size += chunk.length) <= maxBytes) chunks.push(chunk);
      else reject(tooLarge(maxBytes));
    });
  });
  return Buffer.concat(chunks);
}

const UTF8 = new TextDecoder('utf-8', { fatal: true });

export function parseJsonBody(bytes: Buffer): Json {
  let text;
  try {
    text = UTF8.decode(bytes);
  } catch {
    throw badRequest('The request is not in UTF-8.');
  }
  const read = readJson(text, 'The request');
  if (!read.ok) throw badRequest(read.message);
  return read.value;
}

export function sendJson(response: ServerResponse, body: object, status = 200): void {
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
}

/** Passes an exchange to a handler of web requests. */
export async function forward(
  { request, response, signal }: Exchange,
  body: Buffer,
  handler: (request: Request) => Promise<Response>,
): Promise<void> {
  const webRequest = new Request(`http://localhost${request.url}`, {
    method: request.method,
    headers: request.headers as Record<string, string>,
    body: request.method === 'POST' ? new Uint8Array(body) : null,
  });
  // A request's own signal stops following another one once the request is garbage-collected.
  const answer = await handler(Object.defineProperty(webRequest, 'signal', { value: signal }));
  response.writeHead(answer.status, Object.fromEntries(answer.headers));
  const sink = new WritableStream<Uint8Array>({ write: (bytes) => void response.write(bytes) });
  await answer.body?.pipeTo(sink, { signal });
  response.end();
}

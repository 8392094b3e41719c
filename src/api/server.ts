/** The HTTP server of `paddock api`: who may ask, how errors are written, and how the server ends. */
import { once, setMaxListeners } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { unescape } from 'node:querystring';
import { errorMessage } from '../formats/result';
import { findRefusal, type WiderAccess } from '../hosting/access';
import type { LocalServer } from '../simulator/listen';
import type { Service } from './complete';
import { sendJson, tooLarge, type Exchange } from './http';
import { OLLAMA } from './ollama';
import { OPENAI } from './openai';
import { ApiError } from './protocol';
import { createQueue, type QueueLimits } from './queue';
import { createRouter } from './routes';

export interface ServerOptions extends QueueLimits, WiderAccess {
  address: string;
  port: number;
  token: string;
  maxBytes: number;
  /** How long running turns may go on after `close`, before they are stopped. */
  graceMs: number;
  /** Is told of an error that is Paddock's fault, and not the client's or the model's. */
  onError: (message: string) => void;
}

const REFUSALS = {
  401: [
    'invalid_api_key',
    'The token is missing or wrong. Send it as "Authorization: Bearer TOKEN".',
  ],
  403: ['forbidden', 'This Host or Origin is not allowed. See --allow-host and --allow-origin.'],
} as const;

export async function serveApi(service: Service, options: ServerOptions): Promise<LocalServer> {
  const findRoute = createRouter(service, createQueue(options), options.maxBytes);
  const open = new Map<AbortController, Promise<void>>();

  async function handle(exchange: Exchange, path: string): Promise<void> {
    const { request, response } = exchange;
    if (!server.listening) throw new ApiError(503, 'shutting_down', 'The server is shutting down.');
    // A load balancer's probe has no token, and uses an address of its own choosing.
    if (path === '/health') return sendJson(response, { status: 'ok' });
    const status = checkAccess(request, response, options);
    if (status !== 403 && request.method === 'OPTIONS') return void response.writeHead(204).end();
    if (status) throw new ApiError(status, REFUSALS[status][0], REFUSALS[status][1]);
    if (Number(request.headers['content-length']) > options.maxBytes)
      throw tooLarge(options.maxBytes);
    await findRoute(request.method ?? '', path)(exchange);
  }

  const server = createServer((request, response) => {
    const stop = new AbortController();
    const { signal } = stop;
    setMaxListeners(0, signal);
    response.on('close', () => (response.writableEnded ? undefined : stop.abort()));
    const path = unescape(request.url?.split('?', 1)[0] ?? '');
    const handling = handle({ request, response, signal }, path)
      .catch((error: unknown) => {
        if (!(error instanceof ApiError) && !signal.aborted) options.onError(errorMessage(error));
        sendError(response, path, error);
      })
      .finally(() => open.delete(stop));
    open.set(stop, handling);
  });
  await once(server.listen(options.port, options.address), 'listening');

  const { address, port } = server.address() as AddressInfo;
  const reachable = ['0.0.0.0', '::'].includes(address) ? '127.0.0.1' : address;
  return {
    url: `http://${reachable.includes(':') ? `[${reachable}]` : reachable}:${port}`,
    async close() {
      server.close();
      const deadline = setTimeout(
        () => open.forEach((_handling, stop) => stop.abort()),
        options.graceMs,
      );
      await Promise.all(open.values());
      clearTimeout(deadline);
      server.closeAllConnections();
    },
  };
}

/** Gives the status with which to refuse a request, and lets a page of an allowed origin read the response. */
function checkAccess(
  { headers, socket }: IncomingMessage,
  response: ServerResponse,
  options: ServerOptions,
): 401 | 403 | undefined {
  const { host, origin, authorization = '' } = headers;
  const token = /^Bearer +(.*)$/i.exec(authorization)?.[1];
  const status = findRefusal(
    { host, origin, token },
    socket.localPort ?? 0,
    options.token,
    options,
  );
  if (origin && status !== 403)
    response.setHeaders(
      new Map([
        ['access-control-allow-origin', origin],
        ['access-control-allow-headers', headers['access-control-request-headers'] ?? ''],
        ['vary', 'origin'],
      ]),
    );
  return status;
}

function sendError(response: ServerResponse, path: string, thrown: unknown): void {
  if (response.headersSent) return void response.destroy();
  const error =
    thrown instanceof ApiError
      ? thrown
      : new ApiError(500, 'server_error', 'The request failed. See the log of paddock api.');
  if (error.status === 429) response.setHeader('retry-after', '1');
  // OpenAI's clients repeat a failed request by themselves, unless this header forbids it.
  if (error.hasRunTools) response.setHeader('x-should-retry', 'false');
  sendJson(response, (path.startsWith('/api/') ? OLLAMA : OPENAI).formatError(error), error.status);
}

import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import { buffer } from 'node:stream/consumers';

type Handler = (request: Request) => Promise<Response>;

/** Is given each request for a WebSocket. */
export type UpgradeHandler = (request: IncomingMessage, socket: Duplex, head: Buffer) => void;

export interface LocalServer {
  url: string;
  close(): Promise<void>;
}

/** Serves a handler over HTTP on loopback, in Node. Port 0 takes any free port. */
export async function listen(
  handler: Handler,
  port = 0,
  onUpgrade?: UpgradeHandler,
): Promise<LocalServer> {
  const server = createServer((incoming, outgoing) => {
    handleRequest(handler, incoming, outgoing).catch(() => outgoing.destroy());
  });
  if (onUpgrade) server.on('upgrade', onUpgrade);
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    async close() {
      if (!server.listening) return;
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}

async function handleRequest(
  handler: Handler,
  incoming: IncomingMessage,
  outgoing: ServerResponse,
): Promise<void> {
  const clientLeft = new AbortController();
  const body = await buffer(incoming);
  const request = new Request(
    `http://${incoming.headers.host ?? 'localhost'}${incoming.url ?? '/'}`,
    {
      method: incoming.method,
      headers: incoming.headers as Record<string, string>,
      body: body.length > 0 ? new Uint8Array(body) : null,
      signal: clientLeft.signal,
    },
  );
  outgoing.on('close', () => {
    // Mentioning `request` here keeps it alive. Once it is garbage-collected, its signal no longer
    // follows ours.
    if (!outgoing.writableFinished) clientLeft.abort(new Error(`The client left ${request.url}.`));
  });

  const response = await handler(request);
  outgoing.writeHead(response.status, Object.fromEntries(response.headers));
  for await (const bytes of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    if (clientLeft.signal.aborted) return;
    outgoing.write(bytes);
  }
  outgoing.end();
}

import { Ollama } from 'ollama/browser';
import { sendRequest, type Server } from '../server/server';

/**
 * Creates a client for one request that is not streamed. The library cannot abort such a request,
 * but `signal` can.
 */
export function createClient(server: Server, signal: AbortSignal): Ollama {
  return new Ollama({
    host: server.address,
    fetch: (url, init) => sendRequest(server, url as string, { ...init, signal }),
  });
}

/** Runs a long request once the queue has a slot for it, and closes the connection afterwards. */
export async function runQueued<T>(
  server: Server,
  signal: AbortSignal,
  request: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const finished = new AbortController();
  const combinedSignal = AbortSignal.any([signal, finished.signal]);
  try {
    await server.queue?.acquireSlot(server.address, combinedSignal);
    return await request(combinedSignal);
  } finally {
    finished.abort();
  }
}

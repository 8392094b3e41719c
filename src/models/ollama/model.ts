import type { ChatRequest } from 'ollama/browser';
import { untilStopped, type Chunk, type Model, type ModelRequest } from '../../agent';
import type { JsonObject } from '../../formats/json';
import { idOf, type ModelInfo } from '../catalog';
import { Wiretap, type Watch } from '../exchange';
import { failureOf } from '../failure';
import type { Server } from '../server';
import { splitThinkTags } from '../think-tags';
import { clientFor, inTurn } from './client';
import { chunksIn, requestBody } from './wire';

export function ollamaModel(server: Server, info: Omit<ModelInfo, 'cloud'>, watch?: Watch): Model {
  const { name, simulated } = info;

  async function* stream(request: ModelRequest, signal: AbortSignal): AsyncGenerator<Chunk, void> {
    const over = new AbortController();
    let begun = false;
    try {
      const either = AbortSignal.any([signal, over.signal]);
      const client = clientFor(server, either, watch && new Wiretap(watch, server.token));
      await server.queue?.hold(server.address, either);
      const body = requestBody(idOf(info), request) as unknown as ChatRequest;
      for await (const line of await client.chat({ ...body, stream: true })) {
        begun = true;
        yield* chunksIn(line as unknown as JsonObject);
      }
    } catch (error) {
      yield { type: 'failed', failure: failureOf(error, idOf(info), begun) };
    } finally {
      // Leaving the library's stream does not close the connection, and the model would write on.
      over.abort();
    }
  }

  return {
    name,
    simulated,
    reply: (request, signal) => untilStopped(splitThinkTags(stream(request, signal)), signal),
  };
}

/**
 * The prompt as the model's template renders it, or `undefined` from a server too old to give it.
 * It loads the model, and throws what the client throws.
 */
export async function renderPrompt(
  server: Server,
  body: JsonObject,
  signal: AbortSignal,
): Promise<string | undefined> {
  // A server that does not know the field would write a whole reply.
  const options = { ...(body.options as JsonObject | undefined), num_predict: 1 };
  const request = { ...body, options, _debug_render_only: true } as unknown as ChatRequest;
  const reply = await inTurn(server, signal, (client) =>
    client.chat({ ...request, stream: false }),
  );
  return (reply as { _debug_info?: { rendered_template?: string } })._debug_info?.rendered_template;
}

import type { ChatRequest } from 'ollama/browser';
import { untilStopped, type Chunk, type Model, type ModelRequest } from '../../agent';
import type { JsonObject } from '../../formats/json';
import { ExchangeRecorder, type ExchangeListener } from '../server/exchange';
import { toModelFailure } from '../server/failure';
import { stripServerName, type ModelInfo } from '../server/model-info';
import type { Server } from '../server/server';
import { splitThinkTags } from '../server/think-tags';
import { createClient, runQueued } from './client';
import { streamLines } from './stream';
import { buildChatUrl, buildRequestBody, readChunks } from './wire';

/** Creates a model that speaks Ollama's own API. */
export function createOllamaModel(
  server: Server,
  info: Omit<ModelInfo, 'cloud'>,
  onExchange?: ExchangeListener,
): Model {
  const { name, simulated } = info;

  async function* stream(request: ModelRequest, signal: AbortSignal): AsyncGenerator<Chunk, void> {
    const finished = new AbortController();
    let replyHasBegun = false;
    try {
      const combinedSignal = AbortSignal.any([signal, finished.signal]);
      const recorder = onExchange && new ExchangeRecorder(onExchange, server.token);
      await server.queue?.acquireSlot(server.address, combinedSignal);
      const lines = streamLines(server, {
        url: buildChatUrl(server.address),
        body: buildRequestBody(stripServerName(info), request),
        signal: combinedSignal,
        recorder,
      });
      for await (const line of lines) {
        replyHasBegun = true;
        for (const chunk of readChunks(line)) yield chunk;
      }
    } catch (error) {
      yield {
        type: 'failed',
        failure: toModelFailure(error, stripServerName(info), replyHasBegun),
      };
    } finally {
      // Leaving the stream does not close the connection, so the model would keep
      // generating.
      finished.abort();
    }
  }

  return {
    name,
    simulated,
    reply: (request, signal) => untilStopped(splitThinkTags(stream(request, signal)), signal),
  };
}

/**
 * Fetches the prompt as the model's template renders it, or `undefined` from a server that is too
 * old. This loads the model, and throws if the request fails.
 */
export async function renderPrompt(
  server: Server,
  body: JsonObject,
  signal: AbortSignal,
): Promise<string | undefined> {
  // A server that does not know `_debug_render_only` would otherwise generate a whole reply.
  const options = { ...(body.options as JsonObject | undefined), num_predict: 1 };
  const request = { ...body, options, _debug_render_only: true } as unknown as ChatRequest;
  const reply = await runQueued(server, signal, (requestSignal) =>
    createClient(server, requestSignal).chat({ ...request, stream: false }),
  );
  return (reply as { _debug_info?: { rendered_template?: string } })._debug_info?.rendered_template;
}

import { createParser } from 'eventsource-parser';
import { untilStopped, type Chunk, type Model, type ModelRequest } from '../../agent';
import { isJsonObject, parseJson, type JsonObject } from '../../formats/json';
import { ExchangeRecorder, type ExchangeListener } from '../server/exchange';
import { toModelFailure } from '../server/failure';
import { stripServerName, type ModelInfo } from '../server/model-info';
import { pause } from '../server/pause';
import {
  describeUnreadableLine,
  findErrorMessage,
  sendRequest,
  StatusError,
  type Server,
} from '../server/server';
import { splitThinkTags } from '../server/think-tags';
import { ReplyReader } from './reply-reader';
import { buildRequestBody, chatUrl } from './wire';

const BACK_OFF = { retries: 4, firstMs: 1000, mostMs: 60_000 };

/** How long to wait before asking again, if that is worth doing. */
function waitAfter(error: unknown, retries: number): number | undefined {
  if (
    !(error instanceof StatusError) ||
    ![429, 503].includes(error.status) ||
    retries >= BACK_OFF.retries
  )
    return undefined;
  const told = error.retryAfter ?? '';
  const asked = /^[\d.]+$/.test(told) ? Number(told) * 1000 : Date.parse(told) - Date.now();
  // By chance a little less, so that those who were refused together do not come back together.
  const ms = Number.isNaN(asked)
    ? BACK_OFF.firstMs * 2 ** retries * (1 - Math.random() / 4)
    : asked;
  return ms <= BACK_OFF.mostMs ? ms : undefined;
}

function eventOf(data: string): JsonObject {
  const event = parseJson(data);
  if (!isJsonObject(event)) throw new Error(describeUnreadableLine(data));
  const error = findErrorMessage(event);
  if (error !== undefined) throw new Error(error);
  return event;
}

async function* eventsIn(
  response: Response,
  tap?: ExchangeRecorder,
): AsyncGenerator<JsonObject, void> {
  if (response.headers.get('content-type')?.includes('json') || !response.body) {
    const text = await response.text();
    tap?.recordPiece(text);
    yield eventOf(text);
    return;
  }
  const found: string[] = [];
  const parser = createParser({
    onEvent: ({ data }) => found.push(data),
    // An older llama.cpp sends an error in a field of that name.
    onError: ({ field, value = '' }) => field === 'error' && found.push(`{"error":${value}}`),
  });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  for (let isOver = false; !isOver;) {
    const { done, value = '\n\n' } = await reader.read();
    isOver = done;
    if (!done) tap?.recordPiece(value);
    parser.feed(value);
    for (const data of found.splice(0)) {
      if (data.trim() === '[DONE]') return;
      if (data.trim()) yield eventOf(data);
    }
  }
}

/** A model behind OpenAI's chat API, as Ollama's `/v1`, llama.cpp, vLLM and LM Studio speak it. */
export function createOpenAiModel(
  server: Server,
  info: Omit<ModelInfo, 'cloud'>,
  watch?: ExchangeListener,
): Model {
  const { name, simulated } = info;

  async function open(
    body: string,
    signal: AbortSignal,
  ): Promise<[Response, ExchangeRecorder | undefined]> {
    const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body, signal };
    for (let retries = 0; ; retries++) {
      const tap = watch && new ExchangeRecorder(watch, server.token);
      if (retries === 0) await server.queue?.acquireSlot(server.address, signal);
      try {
        return [await sendRequest(server, chatUrl(server.address), init, tap), tap];
      } catch (error) {
        const ms = server.skipRetries ? undefined : waitAfter(error, retries);
        if (ms === undefined) throw error;
        await pause(ms, signal);
        signal.throwIfAborted();
      }
    }
  }

  async function* stream(request: ModelRequest, signal: AbortSignal): AsyncGenerator<Chunk, void> {
    const over = new AbortController();
    const reader = new ReplyReader();
    let begun = false;
    try {
      const opened = await open(
        JSON.stringify(buildRequestBody(stripServerName(info), request)),
        AbortSignal.any([signal, over.signal]),
      );
      for await (const event of eventsIn(...opened)) {
        begun = true;
        yield* reader.read(event);
      }
      yield* reader.end();
    } catch (error) {
      yield { type: 'failed', failure: toModelFailure(error, stripServerName(info), begun) };
    } finally {
      over.abort();
    }
  }

  return {
    name,
    simulated,
    reply: (request, signal) => untilStopped(splitThinkTags(stream(request, signal)), signal),
  };
}

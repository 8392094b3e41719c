import { createParser } from 'eventsource-parser';
import { untilStopped, type Chunk, type Model, type ModelRequest } from '../../agent';
import type { JsonObject } from '../../formats/json';
import { ExchangeRecorder, type ExchangeListener } from '../server/exchange';
import { toModelFailure } from '../server/failure';
import { stripServerName, type ModelInfo } from '../server/model-info';
import { pause } from '../server/pause';
import {
  JSON_HEADERS,
  parseStreamedObject,
  sendRequest,
  StatusError,
  type Server,
} from '../server/server';
import { splitThinkTags } from '../server/think-tags';
import { learnFromRefusal } from './dialect';
import { fromWireName } from './names';
import { ReplyReader } from './reply-reader';
import { buildChatUrl, buildRequestBody, type WireState } from './wire';

/** llama.cpp answers 500 when the model's template refuses a history. */
const REFUSAL_STATUSES = [400, 422, 500];
const BACK_OFF = { maxRetries: 4, firstMs: 1000, maxMs: 60_000 };

/**
 * Gives the milliseconds to wait before a retry, or `undefined` if the request should not be
 * retried.
 */
function chooseRetryDelay(error: unknown, retries: number): number | undefined {
  if (
    !(error instanceof StatusError) ||
    ![429, 503].includes(error.status) ||
    retries >= BACK_OFF.maxRetries
  )
    return undefined;
  const retryAfter = error.retryAfter ?? '';
  const requestedMs = /^[\d.]+$/.test(retryAfter)
    ? Number(retryAfter) * 1000
    : Date.parse(retryAfter) - Date.now();
  // The random part keeps requests that were refused together from coming back together.
  const ms = Number.isNaN(requestedMs)
    ? BACK_OFF.firstMs * 2 ** retries * (1 - Math.random() / 4)
    : requestedMs;
  return ms <= BACK_OFF.maxMs ? ms : undefined;
}

/** Reads server-sent events, or the single JSON body of a server that does not stream. */
async function* readEvents(
  response: Response,
  recorder?: ExchangeRecorder,
): AsyncGenerator<JsonObject, void> {
  if (response.headers.get('content-type')?.includes('json') || !response.body) {
    const text = await response.text();
    recorder?.recordPiece(text);
    yield parseStreamedObject(text);
    return;
  }
  const pendingData: string[] = [];
  const parser = createParser({
    onEvent: ({ data }) => pendingData.push(data),
    // An older llama.cpp sends an error in a field named `error`, which the parser reports as
    // unknown.
    onError: ({ field, value = '' }) => field === 'error' && pendingData.push(`{"error":${value}}`),
  });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  for (let hasEnded = false; !hasEnded;) {
    // At the end, a blank line makes the parser release an event that was not terminated.
    const { done, value = '\n\n' } = await reader.read();
    hasEnded = done;
    if (!done) recorder?.recordPiece(value);
    parser.feed(value);
    for (const data of pendingData.splice(0)) {
      if (data.trim() === '[DONE]') return;
      if (data.trim()) yield parseStreamedObject(data);
    }
  }
}

/**
 * Creates a model that speaks OpenAI's chat API, as Ollama's `/v1`, llama.cpp, vLLM and LM Studio
 * serve it.
 */
export function createOpenAiModel(
  server: Server,
  info: Omit<ModelInfo, 'cloud'>,
  onExchange?: ExchangeListener,
): Model {
  const { name, simulated } = info;
  let state: WireState = { dialect: {}, extraContent: new Map() };

  /** Sends the request again if the server is busy, or if its refusal says how to change the request. */
  async function sendWithRetries(
    request: ModelRequest,
    signal: AbortSignal,
  ): Promise<[Response, ExchangeRecorder | undefined]> {
    const buildBody = (): JsonObject => buildRequestBody(stripServerName(info), request, state);
    await server.queue?.acquireSlot(server.address, signal);
    for (let busyRetries = 0; ;) {
      const body = buildBody();
      const init = { method: 'POST', headers: JSON_HEADERS, body: JSON.stringify(body), signal };
      const recorder = onExchange && new ExchangeRecorder(onExchange, server.token);
      try {
        return [await sendRequest(server, buildChatUrl(server.address), init, recorder), recorder];
      } catch (error) {
        if (error instanceof StatusError && REFUSAL_STATUSES.includes(error.status)) {
          // A dialect only ever gains facts, so these retries come to an end.
          state = { ...state, dialect: learnFromRefusal(state.dialect, body, error.message) };
          if (JSON.stringify(buildBody()) !== init.body) continue;
        }
        const ms = server.skipRetries ? undefined : chooseRetryDelay(error, busyRetries++);
        if (ms === undefined) throw error;
        await pause(ms, signal);
        signal.throwIfAborted();
      }
    }
  }

  function remember({ reasoningForm, extraContent }: ReplyReader): void {
    state = {
      dialect: { ...state.dialect, ...(reasoningForm && { reasoningForm }) },
      extraContent: new Map([...state.extraContent, ...extraContent]),
    };
  }

  async function* stream(request: ModelRequest, signal: AbortSignal): AsyncGenerator<Chunk, void> {
    const finished = new AbortController();
    const reader = new ReplyReader();
    let replyHasBegun = false;
    try {
      const [response, recorder] = await sendWithRetries(
        request,
        AbortSignal.any([signal, finished.signal]),
      );
      for await (const event of readEvents(response, recorder)) {
        replyHasBegun = true;
        yield* reader.read(event);
      }
      remember(reader);
      for (const chunk of reader.end()) {
        yield chunk.type === 'call'
          ? {
              ...chunk,
              call: { ...chunk.call, name: fromWireName(chunk.call.name, request.tools) },
            }
          : chunk;
      }
    } catch (error) {
      yield {
        type: 'failed',
        failure: toModelFailure(error, stripServerName(info), replyHasBegun),
      };
    } finally {
      finished.abort();
    }
  }

  return {
    name,
    simulated,
    reply: (request, signal) => untilStopped(splitThinkTags(stream(request, signal)), signal),
  };
}

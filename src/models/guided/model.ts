import { Allow, parse } from 'partial-json';
import { untilStopped, type Chunk, type Model, type ModelRequest } from '../../agent';
import { isJsonObject, parseJson, type Json, type JsonObject } from '../../formats/json';
import { toModelFailure } from '../server/failure';
import { buildGuidedPrompt } from './prompt';
import { buildReplySchema } from './schema';

/**
 * A partial reply is parsed again only when it has grown by this factor, so that the cost of parsing
 * stays in proportion to the reply's length.
 */
const REPARSE_GROWTH = 1.005;

/** The first half of a surrogate pair, at the end of a text whose second half has not arrived. */
const TRAILING_HALF_CHARACTER = /[\ud800-\udbff]$/;

function parsePartialReply(text: string): JsonObject {
  try {
    const value = parse(text, Allow.STR | Allow.OBJ) as Json;
    return isJsonObject(value) ? value : {};
  } catch {
    return {};
  }
}

function readCall(call: Json): Chunk | undefined {
  if (!isJsonObject(call)) return undefined;
  const { name, arguments: args = {} } = call;
  return typeof name === 'string' && isJsonObject(args)
    ? { type: 'call', call: { name, arguments: args } }
    : undefined;
}

/** Turns a guided reply's JSON into ordinary chunks. The plan streams as thinking, and the answer as text. */
async function* unwrapReply(
  chunks: AsyncIterable<Chunk>,
  model: string,
): AsyncGenerator<Chunk, void> {
  const yieldedLength = { thinking: 0, text: 0 };
  let rawReply = '';
  let nextParseLength = 0;
  let isPlainText = false;

  function* yieldNewPart(
    type: 'thinking' | 'text',
    field: Json | undefined,
  ): Generator<Chunk, void> {
    if (typeof field !== 'string') return;
    const text = field.slice(yieldedLength[type]).replace(TRAILING_HALF_CHARACTER, '');
    yieldedLength[type] += text.length;
    if (text) yield { type, text };
  }

  function* yieldNewText({ plan, answer }: JsonObject): Generator<Chunk, void> {
    yield* yieldNewPart('thinking', plan);
    yield* yieldNewPart('text', answer);
  }

  function* finish(done: Extract<Chunk, { type: 'done' }>): Generator<Chunk, void> {
    const reply = parseJson(rawReply);
    yield* yieldNewText(isJsonObject(reply) ? reply : parsePartialReply(rawReply));
    const { answer, calls } = isJsonObject(reply) ? reply : ({} as JsonObject);
    const callChunks = Array.isArray(calls) ? calls.map(readCall) : [];
    if (answer !== undefined && typeof answer !== 'string')
      yield { type: 'text', text: JSON.stringify(answer) };
    const isValid =
      !callChunks.includes(undefined) && (answer !== undefined || callChunks.length > 0);
    if (isValid) yield* callChunks.filter((call) => call !== undefined);
    if (isValid || done.reason === 'length' || !rawReply.trim()) {
      yield done;
    } else {
      const failure = toModelFailure(`error parsing tool call: ${rawReply}`, model, true);
      yield { type: 'failed', failure };
    }
  }

  for await (const chunk of chunks) {
    if (isPlainText || (chunk.type !== 'text' && chunk.type !== 'done')) yield chunk;
    else if (chunk.type === 'done') yield* finish(chunk);
    else {
      rawReply += chunk.text;
      // If the server ignores the schema, the model may answer in plain text, which is passed on.
      isPlainText = /^\s*[^\s{]/.test(rawReply);
      if (isPlainText) yield { type: 'text', text: rawReply };
      else if (rawReply.length >= nextParseLength) {
        nextParseLength = rawReply.length * REPARSE_GROWTH;
        yield* yieldNewText(parsePartialReply(rawReply));
      }
    }
  }
}

const involvesTools = ({ tools, messages }: ModelRequest): boolean =>
  tools.length > 0 || messages.some(({ role }) => role === 'tool');

/** Rewrites a request for guided calls. A request that involves no tools is left as it is. */
export function buildGuidedRequest(request: ModelRequest): ModelRequest {
  if (!involvesTools(request)) return request;
  const { messages, tools, format } = request;
  return {
    ...request,
    messages: buildGuidedPrompt(messages, tools),
    tools: [],
    format: buildReplySchema(tools, format),
  };
}

/** Lets any model use tools: they go in its prompt, and a schema forces its reply into calls or an answer. */
export function withGuidedCalls(model: Model): Model {
  return {
    ...model,
    reply(request, signal) {
      const chunks = model.reply(buildGuidedRequest(request), signal);
      return involvesTools(request)
        ? untilStopped(unwrapReply(chunks, model.name), signal)
        : chunks;
    },
  };
}

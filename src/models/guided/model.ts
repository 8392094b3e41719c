import { Allow, parse } from 'partial-json';
import { untilStopped, type Chunk, type Model, type ModelRequest } from '../../agent';
import { isJsonObject, parseJson, type Json, type JsonObject } from '../../formats/json';
import { toModelFailure } from '../server/failure';
import { buildGuidedPrompt } from './prompt';
import { buildReplySchema } from './schema';

/** A reply is read again only when it has grown by this share, so that a long one costs no more than its length. */
const GROWTH = 1.005;

function soFar(text: string): JsonObject {
  try {
    const value = parse(text, Allow.STR | Allow.OBJ) as Json;
    return isJsonObject(value) ? value : {};
  } catch {
    return {};
  }
}

function callOf(call: Json): Chunk | undefined {
  const { name, arguments: args = {} } = isJsonObject(call) ? call : ({} as JsonObject);
  return typeof name === 'string' && isJsonObject(args)
    ? { type: 'call', call: { name, arguments: args } }
    : undefined;
}

/** The plan comes out as thinking and the answer as text, both as they are written. */
async function* unwrap(chunks: AsyncIterable<Chunk>, model: string): AsyncGenerator<Chunk, void> {
  const given = { thinking: 0, text: 0 };
  let [written, readAt, isPlain] = ['', 0, false];

  function* release({ plan, answer }: JsonObject): Generator<Chunk, void> {
    for (const [type, whole] of [
      ['thinking', plan],
      ['text', answer],
    ] as const) {
      const text =
        typeof whole === 'string' ? whole.slice(given[type]).replace(/[\ud800-\udbff]$/, '') : '';
      given[type] += text.length;
      if (text) yield { type, text };
    }
  }

  function* conclude(done: Extract<Chunk, { type: 'done' }>): Generator<Chunk, void> {
    const whole = parseJson(written);
    yield* release(isJsonObject(whole) ? whole : soFar(written));
    const { answer, calls } = isJsonObject(whole) ? whole : ({} as JsonObject);
    const made = Array.isArray(calls) ? calls.map(callOf) : [];
    if (answer !== undefined && typeof answer !== 'string')
      yield { type: 'text', text: JSON.stringify(answer) };
    const isSound = !made.includes(undefined) && (answer !== undefined || made.length > 0);
    if (isSound) yield* made.filter((call) => call !== undefined);
    yield isSound || done.reason === 'length' || !written.trim()
      ? done
      : {
          type: 'failed',
          failure: toModelFailure(`error parsing tool call: ${written}`, model, true),
        };
  }

  for await (const chunk of chunks) {
    if (isPlain || (chunk.type !== 'text' && chunk.type !== 'done')) yield chunk;
    else if (chunk.type === 'done') yield* conclude(chunk);
    else {
      written += chunk.text;
      // A server that ignores the schema lets the model write as it likes.
      isPlain = /^\s*[^\s{]/.test(written);
      if (isPlain) yield { type: 'text', text: written };
      else if (written.length >= readAt) {
        readAt = written.length * GROWTH;
        yield* release(soFar(written));
      }
    }
  }
}

const involvesTools = ({ tools, messages }: ModelRequest): boolean =>
  tools.length > 0 || messages.some(({ role }) => role === 'tool');

/** The request that a guided model's server is sent. */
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
      return involvesTools(request) ? untilStopped(unwrap(chunks, model.name), signal) : chunks;
    },
  };
}

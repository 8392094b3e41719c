// Converts to and from Ollama's wire format, as plain JSON. The library's types lack fields that
// the server has, and promise some that it leaves out.
import type { Chunk, Message, ModelRequest, Usage } from '../../agent';
import {
  isJsonObject,
  MAX_INNER_NESTING,
  nestsTooDeeply,
  parseJson,
  type Json,
  type JsonObject,
} from '../../formats/json';
import { toStrictHistory } from '../server/strict-history';
import { adaptSchema } from './schema';

const NS_PER_MS = 1e6;

/**
 * By default, Ollama silently drops old messages that do not fit, and old tokens while it writes.
 * A request that only loads a model needs these fields too, because a change of `shift` reloads it.
 */
export const KEEP_WHOLE_CONTEXT = { truncate: false, shift: false };

export const buildChatUrl = (address: string): string => `${address}/api/chat`;

/** Builds the body of a request to `/api/chat`. */
export function buildRequestBody(
  model: string,
  { messages, tools, options, think, format }: ModelRequest,
): JsonObject {
  const functions = tools.map(({ name, description, parameters }) => ({
    type: 'function',
    function: { name, description, parameters: adaptSchema(parameters).schema },
  }));
  return {
    model,
    messages: toStrictHistory(messages).map(toWireMessage),
    ...(functions.length > 0 && { tools: functions }),
    ...(options && Object.keys(options).length > 0 && { options }),
    ...(think !== undefined && { think }),
    ...(format && { format }),
    ...KEEP_WHOLE_CONTEXT,
    stream: true,
  };
}

export function toWireMessage(message: Message): JsonObject {
  const { role, content } = message;
  if (message.role === 'tool') {
    const { name, callId } = message;
    return {
      role,
      content,
      ...(name && { tool_name: name }),
      ...(callId && { tool_call_id: callId }),
    };
  }
  if (message.role !== 'assistant') {
    const attached = message.role === 'user' ? (message.attachments ?? []) : [];
    const images = attached.flatMap((file) => ('text' in file ? [] : file.data));
    return { role, content, ...(images.length > 0 && { images }) };
  }
  const { thinking, calls = [] } = message;
  const tool_calls = calls.map(({ id, name, arguments: args }, index) => ({
    id,
    function: { index, name, arguments: args },
  }));
  return { role, content, ...(thinking && { thinking }), ...(calls.length > 0 && { tool_calls }) };
}

/** Reads one line of a streamed reply. Calls may be in any line, including the last. */
export function readChunks(line: JsonObject): Chunk[] {
  const { thinking, content, tool_calls } = isJsonObject(line.message)
    ? line.message
    : ({} as JsonObject);
  const chunks: Chunk[] = [];
  if (thinking && typeof thinking === 'string') chunks.push({ type: 'thinking', text: thinking });
  if (content && typeof content === 'string') chunks.push({ type: 'text', text: content });
  if (Array.isArray(tool_calls)) chunks.push(...tool_calls.map(readCall));
  if (line.done) {
    chunks.push({
      type: 'done',
      reason: line.done_reason === 'length' ? 'length' : 'stop',
      usage: readUsage(line),
    });
  }
  return chunks;
}

function readCall(call: Json): Chunk {
  const { id, function: wireFunction } = isJsonObject(call) ? call : ({} as JsonObject);
  const { name, arguments: rawArguments } = isJsonObject(wireFunction)
    ? wireFunction
    : ({} as JsonObject);
  // Proxies that translate from OpenAI's format leave the arguments as text.
  const parsed =
    typeof rawArguments === 'string'
      ? parseJson(rawArguments.trim() || 'null')
      : (rawArguments ?? null);
  const args = parsed === null ? {} : parsed;
  if (typeof name !== 'string' || !isJsonObject(args) || nestsTooDeeply(args, MAX_INNER_NESTING)) {
    throw new Error(`error parsing tool call: ${JSON.stringify(call)}`);
  }
  return { type: 'call', call: { name, arguments: args, ...(typeof id === 'string' && { id }) } };
}

function readUsage(line: JsonObject): Usage {
  const fields: [keyof Usage, Json | undefined, number][] = [
    ['promptTokens', line.prompt_eval_count, 1],
    ['replyTokens', line.eval_count, 1],
    ['loadMs', line.load_duration, NS_PER_MS],
    ['promptMs', line.prompt_eval_duration, NS_PER_MS],
    ['replyMs', line.eval_duration, NS_PER_MS],
    ['totalMs', line.total_duration, NS_PER_MS],
  ];
  const usage: Usage = {};
  for (const [key, value, unit] of fields) {
    if (typeof value === 'number') usage[key] = value / unit;
  }
  return usage;
}

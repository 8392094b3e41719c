import type { Call, Message, ModelRequest, Reply, ReplyFormat, Think } from '../../agent';
import type { Json, JsonObject } from '../../formats/json';
import { openAiEndpoint } from '../../formats/openai-endpoint';
import { toStrictHistory } from '../server/strict-history';
import type { Dialect } from './dialect';
import { toShortId, toWireName } from './names';

/** What one connection remembers between its requests. */
export interface WireState {
  dialect: Dialect;
  /** The `extra_content` that came with calls, by their id, or else by their name. */
  extraContent: ReadonlyMap<string, Json>;
}

/**
 * Maps Ollama's option names to this API's. The last three are not OpenAI's own, but local servers
 * accept them.
 */
const OPTION_NAMES = new Map<string, string>([
  ['num_predict', 'max_tokens'],
  ...[
    'temperature',
    'top_p',
    'seed',
    'stop',
    'frequency_penalty',
    'presence_penalty',
    'top_k',
    'min_p',
    'repeat_penalty',
  ].map((name) => [name, name] as const),
]);

/** The names under which OpenAI's newer models and Mistral take a field that they have refused. */
const OTHER_NAMES: Partial<Record<string, string>> = {
  max_tokens: 'max_completion_tokens',
  seed: 'random_seed',
};

/** Gemini takes this in place of a signature that is no longer known. */
const NO_SIGNATURE = { google: { thought_signature: 'skip_thought_signature_validator' } };

/** Ollama reads `reasoning_effort`, while llama.cpp and vLLM read `chat_template_kwargs`. */
function buildThinkingFields(think: Think): JsonObject {
  const effort = think === 'max' ? 'high' : think || 'none';
  return {
    chat_template_kwargs: { enable_thinking: !!think },
    ...(effort !== true && { reasoning_effort: effort }),
  };
}

function buildResponseFormat(format: ReplyFormat, { refusedFormat }: Dialect): JsonObject {
  if (refusedFormat === 'json_schema' || (format === 'json' && !refusedFormat))
    return { type: 'json_object' };
  const schema = format === 'json' ? { type: 'object' } : format;
  return { type: 'json_schema', json_schema: { name: 'reply', schema } };
}

/** Asks for the format in words, where the server requires that or cannot enforce the schema. */
function describeFormat(format: ReplyFormat | undefined, dialect: Dialect): Message[] {
  if (!format || !(dialect.needsJsonInPrompt ?? dialect.refusedFormat === 'json_schema')) return [];
  const schema = format === 'json' ? '' : ` that fits this JSON Schema: ${JSON.stringify(format)}`;
  return [{ id: 'format', parent: null, role: 'system', content: `Reply with JSON${schema}.` }];
}

/** Builds the body of a request to `chat/completions`. */
export function buildRequestBody(
  model: string,
  { messages, tools, options = {}, think, format }: ModelRequest,
  state: WireState = { dialect: {}, extraContent: new Map() },
): JsonObject {
  const { dialect } = state;
  const functions = tools.map(({ name, description, parameters }) => ({
    type: 'function',
    function: {
      name: toWireName(name),
      description,
      parameters: { type: 'object', properties: {}, ...parameters },
    },
  }));
  const sampling: JsonObject = {};
  for (const [name, value] of Object.entries(options)) {
    const wireName = OPTION_NAMES.get(name);
    // In Ollama's options, a length below 1 means no limit.
    const isUnlimited = name === 'num_predict' && Number(value) < 1;
    if (wireName && !isUnlimited) sampling[wireName] = value;
  }
  const history = toStrictHistory([...messages, ...describeFormat(format, dialect)]);
  const turnStart = history.findLastIndex(({ role }) => role === 'user');
  const body = {
    model,
    messages: history.map((message, index) => adaptMessage(message, index > turnStart, state)),
    ...(functions.length > 0 && { tools: functions, parallel_tool_calls: true }),
    ...sampling,
    ...(think !== undefined && buildThinkingFields(think)),
    ...(format && { response_format: buildResponseFormat(format, dialect) }),
    stream: true,
    stream_options: { include_usage: true },
  };
  return withoutRefusedFields(body, dialect);
}

function withoutRefusedFields(fields: JsonObject, { refusedFields = [] }: Dialect): JsonObject {
  return Object.fromEntries(
    Object.entries(fields).flatMap(([field, value]) => {
      const name = [field, OTHER_NAMES[field]].find(
        (name) => name && !refusedFields.includes(name),
      );
      return name ? [[name, value]] : [];
    }),
  );
}

/** A message as this server takes it. Within a turn, a reply goes back with its reasoning. */
function adaptMessage(message: Message, isInTurn: boolean, state: WireState): JsonObject {
  const { dialect, extraContent } = state;
  const adaptId = (id: string): string => (dialect.needsShortIds ? toShortId(id) : id);
  if (message.role === 'tool')
    return toWireMessage({ ...message, callId: adaptId(message.callId ?? '') });
  if (message.role !== 'assistant') return toWireMessage(message);

  const calls = (message.calls ?? []).map((call) => {
    const extra =
      (isInTurn ? (extraContent.get(call.id) ?? extraContent.get(call.name)) : undefined) ??
      (dialect.needsSignatures && NO_SIGNATURE);
    const wireCall = toWireCall({ ...call, id: adaptId(call.id), name: toWireName(call.name) });
    return withoutRefusedFields({ ...wireCall, ...(extra && { extra_content: extra }) }, dialect);
  });
  const hasReasoning = dialect.needsAllReasoning ?? (isInTurn && !!message.thinking);
  const reply = {
    ...toWireMessage(message),
    ...(calls.length > 0 && { tool_calls: calls }),
    ...(hasReasoning && buildReasoningFields(message, dialect)),
  };
  return withoutRefusedFields(reply, dialect);
}

function buildReasoningFields(
  { thinking = '', content }: Reply,
  { reasoningForm = 'reasoning_content' }: Dialect,
): JsonObject {
  if (reasoningForm !== 'parts') return { [reasoningForm]: thinking };
  const thinkingPart = { type: 'thinking', thinking: [{ type: 'text', text: thinking }] };
  return { content: [thinkingPart, ...(content ? [{ type: 'text', text: content }] : [])] };
}

function toWireCall({ id, name, arguments: args }: Call): JsonObject {
  return { id, type: 'function', function: { name, arguments: JSON.stringify(args) } };
}

/** Converts a message to the form that OpenAI's chat API takes. */
export function toWireMessage(message: Message): JsonObject {
  const { role, content } = message;
  if (message.role === 'tool') return { role, tool_call_id: message.callId ?? '', content };
  if (message.role === 'assistant') {
    const tool_calls = (message.calls ?? []).map(toWireCall);
    return tool_calls.length > 0
      ? { role, content: content || null, tool_calls }
      : { role, content };
  }
  const attached = message.role === 'user' ? (message.attachments ?? []) : [];
  const images = attached.flatMap((file) =>
    'text' in file
      ? []
      : { type: 'image_url', image_url: { url: `data:${file.mediaType};base64,${file.data}` } },
  );
  return {
    role,
    content: images.length > 0 ? [{ type: 'text', text: content }, ...images] : content,
  };
}

export const buildChatUrl = (address: string): string =>
  openAiEndpoint(address, 'chat/completions');

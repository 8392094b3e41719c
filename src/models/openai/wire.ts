import type { Message, ModelRequest, ReplyFormat, Think } from '../../agent';
import type { JsonObject } from '../../formats/json';
import { openAiEndpoint } from '../../formats/openai-endpoint';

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

/** Ollama reads `reasoning_effort`, while llama.cpp and vLLM read `chat_template_kwargs`. */
function buildThinkingFields(think: Think): JsonObject {
  const effort = think === 'max' ? 'high' : think || 'none';
  return {
    chat_template_kwargs: { enable_thinking: !!think },
    ...(effort !== true && { reasoning_effort: effort }),
  };
}

const buildResponseFormat = (format: ReplyFormat): JsonObject =>
  format === 'json'
    ? { type: 'json_object' }
    : { type: 'json_schema', json_schema: { name: 'reply', schema: format } };

/** Builds the body of a request to `chat/completions`. */
export function buildRequestBody(
  model: string,
  { messages, tools, options = {}, think, format }: ModelRequest,
): JsonObject {
  const functions = tools.map(({ name, description, parameters }) => ({
    type: 'function',
    function: { name, description, parameters: { type: 'object', properties: {}, ...parameters } },
  }));
  const sampling: JsonObject = {};
  for (const [name, value] of Object.entries(options)) {
    const wireName = OPTION_NAMES.get(name);
    // In Ollama's options, a length below 1 means no limit.
    const isUnlimited = name === 'num_predict' && Number(value) < 1;
    if (wireName && !isUnlimited) sampling[wireName] = value;
  }
  return {
    model,
    messages: messages.map(toWireMessage),
    ...(functions.length > 0 && { tools: functions, parallel_tool_calls: true }),
    ...sampling,
    ...(think !== undefined && buildThinkingFields(think)),
    ...(format && { response_format: buildResponseFormat(format) }),
    stream: true,
    stream_options: { include_usage: true },
  };
}

/** Converts a message to the form that OpenAI's chat API takes. */
export function toWireMessage(message: Message): JsonObject {
  const { role, content } = message;
  if (message.role === 'tool') return { role, tool_call_id: message.callId ?? '', content };
  if (message.role === 'assistant') {
    const tool_calls = (message.calls ?? []).map(({ id, name, arguments: args }) => ({
      id,
      type: 'function',
      function: { name, arguments: JSON.stringify(args) },
    }));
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

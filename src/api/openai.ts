/** OpenAI's Chat Completions API. */
import { z } from 'zod';
import { newId, type Attachment, type Think, type ToolSpec } from '../agent';
import { readJsonObject } from '../formats/read-json';
import { jsonObject, MAX_MESSAGES, readImage, tools, withoutUnset } from './fields';
import {
  badRequest,
  parseBody,
  type ApiError,
  type ChatRequest,
  type ClientCall,
  type ClientMessage,
  type Completion,
  type Protocol,
  type ReplyWriter,
} from './protocol';

const partSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('text'), text: z.string() }),
  z.object({ type: z.literal('refusal'), refusal: z.string() }),
  z.object({
    type: z.literal('image_url'),
    image_url: z.union([z.string(), z.object({ url: z.string() })]),
  }),
]);

const callSchema = z.object({
  id: z.string().optional(),
  function: z.object({ name: z.string(), arguments: z.string() }),
});

const messageSchema = z.object({
  role: z.enum(['system', 'developer', 'user', 'assistant', 'tool']),
  content: z
    .union(
      [z.string(), z.array(partSchema)],
      'Expected a text, or parts of the types text and image_url',
    )
    .nullish(),
  tool_calls: z.array(callSchema).nullish(),
  tool_call_id: z.string().nullish(),
});

const unsupported = (what: string): z.ZodOptional<z.ZodNullable<z.ZodLiteral<false>>> =>
  z.literal(false, `${what} are not supported`).nullish();

const requestSchema = z.object({
  model: z.string(),
  messages: z.array(messageSchema).min(1).max(MAX_MESSAGES),
  tools,
  tool_choice: z
    .union([
      z.enum(['none', 'auto', 'required']),
      z.object({ function: z.object({ name: z.string() }) }),
    ])
    .nullish(),
  parallel_tool_calls: z.boolean().nullish(),
  stream: z.boolean().nullish(),
  stream_options: z.object({ include_usage: z.boolean().nullish() }).nullish(),
  response_format: z
    .discriminatedUnion('type', [
      z.object({ type: z.enum(['text', 'json_object']) }),
      z.object({ type: z.literal('json_schema'), json_schema: z.object({ schema: jsonObject }) }),
    ])
    .nullish(),
  reasoning_effort: z.enum(['none', 'minimal', 'low', 'medium', 'high', 'xhigh']).nullish(),
  temperature: z.number().nullish(),
  top_p: z.number().nullish(),
  frequency_penalty: z.number().nullish(),
  presence_penalty: z.number().nullish(),
  seed: z.int().nullish(),
  max_tokens: z.int().positive().nullish(),
  max_completion_tokens: z.int().positive().nullish(),
  stop: z.union([z.string(), z.array(z.string())]).nullish(),
  n: z.literal(1, 'Only one choice is supported').nullish(),
  logprobs: unsupported('Log probabilities'),
  functions: unsupported('Use tools. Functions'),
});
type Request = z.infer<typeof requestSchema>;

const EFFORTS: Record<NonNullable<Request['reasoning_effort']>, Think> = {
  none: false,
  minimal: 'low',
  low: 'low',
  medium: 'medium',
  high: 'high',
  xhigh: 'max',
};

function readRequest(request: Request): ChatRequest {
  const { temperature, top_p, frequency_penalty, presence_penalty, seed, stop } = request;
  const { response_format: format, reasoning_effort: effort } = request;
  return {
    model: request.model,
    messages: request.messages.map(readMessage),
    tools: chooseTools(request),
    isStreamed: !!request.stream,
    wantsOneCall: request.parallel_tool_calls === false,
    settings: {
      options: withoutUnset({
        temperature,
        top_p,
        frequency_penalty,
        presence_penalty,
        seed,
        stop: typeof stop === 'string' ? [stop] : stop,
        num_predict: request.max_completion_tokens ?? request.max_tokens,
      }),
      ...(effort && { think: EFFORTS[effort] }),
      ...(format?.type === 'json_object' && { format: 'json' }),
      ...(format?.type === 'json_schema' && { format: format.json_schema.schema }),
    },
  };
}

/** Local servers cannot force a call, so `tool_choice` only narrows what the model is offered. */
function chooseTools({ tools: offered, tool_choice: choice }: Request): ToolSpec[] {
  if (choice === 'none') return [];
  if (!choice || typeof choice === 'string') return offered ?? [];
  const named = offered?.find(({ name }) => name === choice.function.name);
  if (!named)
    throw badRequest(`tool_choice names ${choice.function.name}, which is not among the tools.`);
  return [named];
}

function readMessage({
  role,
  content: given,
  tool_calls,
  tool_call_id,
}: z.infer<typeof messageSchema>): ClientMessage {
  const parts = Array.isArray(given) ? given : [{ type: 'text', text: given ?? '' } as const];
  const content = parts.flatMap((part) => (part.type === 'text' ? part.text : [])).join('\n');
  const images = parts
    .flatMap((part) => (part.type === 'image_url' ? part.image_url : []))
    .map(readImageUrl);
  if (role === 'user') return { role, content, images };
  if (images.length > 0) throw badRequest("Only a user's message can have images.");
  if (role === 'assistant') return { role, content, calls: tool_calls?.map(readCall) ?? [] };
  return role === 'tool'
    ? { role, content, callId: tool_call_id ?? undefined }
    : { role: 'system', content };
}

function readImageUrl(image: string | { url: string }, index: number): Attachment {
  const url = typeof image === 'string' ? image : image.url;
  const [prefix] = /^data:[^,]*;base64,/.exec(url) ?? [];
  if (!prefix)
    throw badRequest('An image must be a data: URL in base64. Paddock fetches no image.');
  return readImage(url.slice(prefix.length), index);
}

function readCall({
  id,
  function: { name, arguments: text },
}: z.infer<typeof callSchema>): ClientCall {
  const read = readJsonObject(text || '{}', `The text of the arguments for ${name}`);
  if (!read.ok) throw badRequest(read.message);
  return { id, name, arguments: read.value };
}

const ERROR_TYPES: Partial<Record<number, string>> = {
  401: 'authentication_error',
  403: 'permission_error',
  429: 'rate_limit_error',
};

function formatError({ status, code, message }: ApiError): object {
  const type = ERROR_TYPES[status] ?? (status < 500 ? 'invalid_request_error' : 'server_error');
  return { error: { message, type, param: null, code } };
}

const formatCalls = ({ calls }: Completion): object | undefined =>
  calls.length > 0
    ? calls.map(({ id, name, arguments: args }, index) => ({
        index,
        id,
        type: 'function',
        function: { name, arguments: JSON.stringify(args) },
      }))
    : undefined;

const formatUsage = ({ promptTokens, replyTokens }: Completion): object => ({
  prompt_tokens: promptTokens,
  completion_tokens: replyTokens,
  total_tokens: promptTokens + replyTokens,
});

function formatReason({ reason, refusal }: Completion): string {
  if (refusal) return 'content_filter';
  return reason === 'calls' ? 'tool_calls' : reason;
}

function createWriter({ model, stream_options }: Request): ReplyWriter {
  const envelope = { id: `chatcmpl-${newId()}`, created: Math.floor(Date.now() / 1000), model };
  const event = (data: object): string => `data: ${JSON.stringify(data)}\n\n`;
  const chunk = (fields: object): string =>
    event({ ...envelope, object: 'chat.completion.chunk', ...fields });
  let role: string | undefined = 'assistant';
  function choice(delta: object, finish_reason: string | null = null): string {
    const text = chunk({ choices: [{ index: 0, delta: { role, ...delta }, finish_reason }] });
    role = undefined;
    return text;
  }
  return {
    streamType: 'text/event-stream',
    whole(text, thinking, completion) {
      const { calls, refusal = null } = completion;
      const message = {
        role,
        content: text || (calls.length > 0 || refusal ? null : ''),
        refusal,
        reasoning: thinking || undefined,
        tool_calls: formatCalls(completion),
      };
      const choices = [{ index: 0, message, finish_reason: formatReason(completion) }];
      return { ...envelope, object: 'chat.completion', choices, usage: formatUsage(completion) };
    },
    delta: ({ type, text }) => choice(type === 'text' ? { content: text } : { reasoning: text }),
    last(completion) {
      const { calls, refusal } = completion;
      return [
        calls.length > 0 || refusal ? choice({ tool_calls: formatCalls(completion), refusal }) : '',
        choice({}, formatReason(completion)),
        stream_options?.include_usage ? chunk({ choices: [], usage: formatUsage(completion) }) : '',
        'data: [DONE]\n\n',
      ].join('');
    },
    error: (error) => event(formatError(error)),
  };
}

export const OPENAI: Protocol = {
  read(body) {
    const request = parseBody(requestSchema, body);
    return { request: readRequest(request), writer: createWriter(request) };
  },
  formatError,
};

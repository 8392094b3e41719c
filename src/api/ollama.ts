/** Ollama's chat API. */
import { z } from 'zod';
import { THINK_LEVELS } from '../agent';
import { jsonObject, MAX_MESSAGES, readImage, tools, withoutUnset } from './fields';
import {
  ApiError,
  badRequest,
  parseBody,
  type ClientMessage,
  type Completion,
  type Protocol,
  type ReplyWriter,
} from './protocol';

const callSchema = z.object({
  id: z.string().nullish(),
  function: z.object({ name: z.string(), arguments: jsonObject.nullish() }),
});

const messageSchema = z.object({
  role: z.enum(['system', 'user', 'assistant', 'tool']),
  content: z.string().nullish(),
  images: z.array(z.string()).nullish(),
  tool_calls: z.array(callSchema).nullish(),
  tool_call_id: z.string().nullish(),
  tool_name: z.string().nullish(),
});

const requestSchema = z.object({
  model: z.string(),
  messages: z.array(messageSchema).max(MAX_MESSAGES).nullish(),
  tools,
  stream: z.boolean().nullish(),
  format: z.union([z.enum(['json', '']), jsonObject]).nullish(),
  think: z.union([z.boolean(), z.enum(THINK_LEVELS)]).nullish(),
  options: jsonObject.nullish(),
});

function readMessage(message: z.infer<typeof messageSchema>): ClientMessage {
  const { role, images, tool_calls, tool_call_id, tool_name } = message;
  const content = message.content ?? '';
  if (role === 'user') return { role, content, images: images?.map(readImage) };
  if (images?.length) throw badRequest("Only a user's message can have images.");
  if (role === 'system') return { role, content };
  if (role === 'tool')
    return { role, content, callId: tool_call_id || undefined, name: tool_name || undefined };
  const calls = (tool_calls ?? []).map(({ id, function: { name, arguments: args } }) => ({
    id: id ?? undefined,
    name,
    arguments: args ?? {},
  }));
  return { role, content, calls };
}

const formatError = ({ message }: ApiError): object => ({ error: message });

const toLine = (data: object): string => `${JSON.stringify(data)}\n`;

const formatCalls = ({ calls }: Completion): object | undefined =>
  calls.length > 0
    ? calls.map(({ id, ...call }, index) => ({ id, function: { index, ...call } }))
    : undefined;

function createWriter(model: string): ReplyWriter {
  const part = (message: object): object => ({
    model,
    created_at: new Date().toISOString(),
    message: { role: 'assistant', content: '', ...message },
    done: false,
  });
  function finalPart(message: object, completion: Completion): object {
    const { reason, refusal, promptTokens, replyTokens, durationMs } = completion;
    // Ollama has no field for a refusal, and a program must not take one for the model's answer.
    if (refusal) throw new ApiError(400, 'content_filter', refusal);
    return {
      ...part(message),
      done: true,
      done_reason: reason === 'length' ? reason : 'stop',
      total_duration: Math.round(durationMs * 1e6),
      prompt_eval_count: promptTokens,
      eval_count: replyTokens,
    };
  }
  return {
    streamType: 'application/x-ndjson',
    whole: (content, thinking, completion) =>
      finalPart(
        { content, thinking: thinking || undefined, tool_calls: formatCalls(completion) },
        completion,
      ),
    delta: ({ type, text }) =>
      toLine(part(type === 'text' ? { content: text } : { thinking: text })),
    last(completion) {
      const tool_calls = formatCalls(completion);
      return (tool_calls ? toLine(part({ tool_calls })) : '') + toLine(finalPart({}, completion));
    },
    error: (error) => toLine(formatError(error)),
  };
}

export const OLLAMA: Protocol = {
  read(body) {
    const {
      model,
      messages,
      tools: offered,
      stream,
      format,
      think,
      options,
    } = parseBody(requestSchema, body);
    const settings = {
      options: withoutUnset(options ?? {}),
      think: think ?? undefined,
      format: format || undefined,
    };
    return {
      request: {
        model,
        messages: messages?.map(readMessage) ?? [],
        tools: offered ?? [],
        settings,
        isStreamed: stream ?? true,
      },
      writer: createWriter(model),
    };
  },
  formatError,
};

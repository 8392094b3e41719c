// Simulates Ollama's `/v1` endpoints, which translate OpenAI's API to Ollama's own and back.
import type { MessageDelta } from './generate';
import { JSON_TYPE, jsonResponse } from './responses';

type Body = Record<string, unknown>;

interface OpenAiMessage {
  role: string;
  content?: string | null | { text?: string }[];
  tool_calls?: { function: { name: string; arguments: unknown } }[];
}

interface OllamaLine {
  error?: string;
  model: string;
  message: Omit<MessageDelta, 'tool_calls'> & {
    tool_calls?: { id: string; function: { index: number; name: string; arguments: object } }[];
  };
  done_reason?: string;
  prompt_eval_count?: number;
  eval_count?: number;
}

const ERROR_TYPES: Partial<Record<number, string>> = {
  400: 'invalid_request_error',
  404: 'not_found_error',
};

const openAiError = (status: number, message: string): Response =>
  jsonResponse(
    { error: { message, type: ERROR_TYPES[status] ?? 'api_error', param: null, code: null } },
    status,
    status === 400 ? JSON_TYPE : 'application/json',
  );

function toOllamaMessage({ content, tool_calls, ...message }: OpenAiMessage): object {
  const calls = tool_calls?.map(({ function: { name, arguments: text } }) => {
    if (typeof text !== 'string')
      throw new Error(
        'json: cannot unmarshal object into Go struct field .messages.tool_calls.function.arguments of type string',
      );
    return { function: { name, arguments: JSON.parse(text) as object } };
  });
  const text = Array.isArray(content) ? content.map(({ text = '' }) => text).join('') : content;
  return { ...message, content: text ?? '', tool_calls: calls };
}

function toOllamaRequest({
  model,
  messages = [],
  tools,
  stream,
  max_tokens,
  response_format,
  reasoning_effort,
}: Body): Body {
  const { type, json_schema } = (response_format ?? {}) as {
    type?: string;
    json_schema?: { schema: object };
  };
  return {
    model,
    tools,
    stream: stream ?? false,
    options: { num_predict: max_tokens },
    messages: (messages as OpenAiMessage[]).map(toOllamaMessage),
    format: type === 'json_object' ? 'json' : json_schema?.schema,
    think: reasoning_effort === 'none' ? false : reasoning_effort,
  };
}

function toDelta({ message: { content, thinking, tool_calls } }: OllamaLine): object {
  return {
    role: 'assistant',
    content,
    reasoning: thinking,
    tool_calls: tool_calls?.map(({ id, function: { index, name, arguments: args } }) => ({
      id,
      index,
      type: 'function',
      function: { name, arguments: JSON.stringify(args) },
    })),
  };
}

const toUsage = ({
  prompt_eval_count: prompt_tokens = 0,
  eval_count: completion_tokens = 0,
}: OllamaLine): object => ({
  prompt_tokens,
  completion_tokens,
  total_tokens: prompt_tokens + completion_tokens,
});

const toFinishReason = ({ done_reason }: OllamaLine, hasCalled: boolean): string | undefined =>
  hasCalled && done_reason === 'stop' ? 'tool_calls' : done_reason;

const wrapInEnvelope = ({ model }: OllamaLine, object: string, rest: object): object => ({
  id: 'chatcmpl-1',
  object,
  created: Math.floor(Date.now() / 1000),
  model,
  system_fingerprint: 'fp_ollama',
  ...rest,
});

/**
 * Turns Ollama's lines into server-sent events. As in Ollama, an error in the middle of a reply
 * loses its text, and the stream just ends.
 */
function createEventStream(withUsage: boolean): TransformStream<string, string> {
  let unfinished = '';
  let hasCalled = false;
  return new TransformStream({
    transform(text, controller) {
      const lines = (unfinished + text).split('\n');
      unfinished = lines.pop() ?? '';
      for (const line of lines.map((json) => JSON.parse(json) as OllamaLine)) {
        const emit = (rest: object): void =>
          controller.enqueue(
            `data: ${JSON.stringify(wrapInEnvelope(line, 'chat.completion.chunk', rest))}\n\n`,
          );
        const emitChoice = (delta: object, finish_reason: string | null = null): void =>
          emit({ choices: [{ index: 0, delta, finish_reason }] });
        if (line.error) return emitChoice({});
        hasCalled ||= !!line.message.tool_calls;
        if (!line.done_reason || line.message.content) emitChoice(toDelta(line));
        if (!line.done_reason) continue;
        emitChoice({}, toFinishReason(line, hasCalled));
        if (withUsage) emit({ choices: [], usage: toUsage(line) });
        controller.enqueue('data: [DONE]\n\n');
      }
    },
  });
}

/** Answers `/v1/chat/completions` by way of `chat`, which answers `/api/chat`. */
export async function answerCompletion(
  body: Body,
  chat: (body: Body) => Response | Promise<Response>,
): Promise<Response> {
  let request;
  try {
    request = toOllamaRequest(body);
  } catch (error) {
    return openAiError(
      400,
      error instanceof TypeError ? 'invalid message format' : (error as Error).message,
    );
  }
  const response = await chat(request);
  if (!response.ok)
    return openAiError(response.status, ((await response.json()) as { error: string }).error);
  if (!request.stream || !response.body) {
    const line = (await response.json()) as OllamaLine;
    const choices = [
      {
        index: 0,
        message: toDelta(line),
        finish_reason: toFinishReason(line, !!line.message.tool_calls),
      },
    ];
    return jsonResponse(
      wrapInEnvelope(line, 'chat.completion', { choices, usage: toUsage(line) }),
      200,
      'application/json',
    );
  }
  const events = createEventStream(
    !!(body.stream_options as { include_usage?: boolean } | undefined)?.include_usage,
  );
  const stream = response.body
    .pipeThrough(new TextDecoderStream())
    .pipeThrough(events)
    .pipeThrough(new TextEncoderStream());
  return new Response(stream, { headers: { 'content-type': 'text/event-stream' } });
}

/** Answers `/v1/models`. A client recognises simulated models by `owned_by`. */
export const answerModelList = (tags: readonly { name: string }[]): Response =>
  jsonResponse(
    {
      object: 'list',
      data: tags.map(({ name }) => ({
        id: name,
        object: 'model',
        created: 0,
        owned_by: 'simulated',
      })),
    },
    200,
    'application/json',
  );

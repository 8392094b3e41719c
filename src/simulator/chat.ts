import { generate, type MessageDelta, type ReplyEvent } from './generate';
import type { ModelRegistry, SimulatedModel } from './model-registry';
import { renderPrompt } from './prompt';
import { errorResponse, JSON_TYPE, jsonResponse } from './responses';
import type { ChatRequest, ReplyScript } from './script';

const DEFAULT_CONTEXT_LENGTH = 4096;

interface ChatDependencies {
  registry: ModelRegistry;
  script: ReplyScript;
  tokenScale: number;
  isOlderVersion: boolean;
}

/** Answers `/api/chat`. */
export async function answerChat(
  request: ChatRequest,
  { registry, script, tokenScale, isOlderVersion }: ChatDependencies,
  signal: AbortSignal,
): Promise<Response> {
  const model = registry.find(request.model);
  if (!model) return errorResponse(404, `model '${request.model}' not found`);
  const unsupported = findUnsupportedFeature(model, request);
  if (unsupported) return errorResponse(400, unsupported);

  const contextLength = Number(request.options?.num_ctx ?? DEFAULT_CONTEXT_LENGTH);
  const unloads = request.keep_alive === 0;
  if (unloads) registry.unload(model.name);
  else registry.load(model.name, contextLength);
  if (!request.messages?.length) {
    return jsonResponse(
      buildChunk(request, { content: '' }, { done_reason: unloads ? 'unload' : 'load' }),
    );
  }

  const prompt = renderPrompt(request, contextLength, tokenScale);
  const streams = request.stream !== false;
  if (request._debug_render_only) {
    const _debug_info = { rendered_template: prompt.text };
    return jsonResponse({
      ...buildChunk(request, { content: '' }),
      message: { role: '', content: '' },
      _debug_info,
    });
  }
  if (prompt.tokens > contextLength && (request.truncate === false || model.ownTemplate)) {
    const error = isOlderVersion
      ? 'the input length exceeds the context length'
      : formatOverflowError(prompt.tokens, contextLength);
    return jsonResponse({ error }, 400, streams ? 'application/json' : JSON_TYPE);
  }

  const reply = script(request, signal);
  const thinks = model.capabilities.includes('thinking') && request.think !== false;
  const promptTokens = Math.min(prompt.tokens, contextLength);
  const events = generate(reply, request, { thinks, promptTokens }, signal);
  return streams
    ? streamReply(request, events, reply.bytesPerWrite)
    : collectReply(request, events);
}

function findUnsupportedFeature(
  { name, capabilities }: SimulatedModel,
  { tools, think }: ChatRequest,
): string | undefined {
  if (!capabilities.includes('completion')) return `"${name}" does not support chat`;
  if (think && !capabilities.includes('thinking')) return `"${name}" does not support thinking`;
  if (tools?.length && !capabilities.includes('tools')) {
    return `models.example/library/${name} does not support tools`;
  }
  return undefined;
}

function formatOverflowError(tokens: number, context: number): string {
  const message = `request (${tokens} tokens) exceeds the available context size (${context} tokens), try increasing it`;
  const type = 'exceed_context_size_error';
  return JSON.stringify({
    error: { code: 400, message, type, n_prompt_tokens: tokens, n_ctx: context },
  });
}

function buildChunk({ model }: ChatRequest, delta: MessageDelta, last?: object): object {
  const message = { role: 'assistant', ...delta };
  return { model, created_at: new Date().toISOString(), message, done: !!last, ...last };
}

function formatLine(request: ChatRequest, event: ReplyEvent): string {
  if ('line' in event) return event.line;
  return JSON.stringify(
    'error' in event ? { error: event.error } : buildChunk(request, event.delta, event.last),
  );
}

/** As with Ollama, not even the headers are sent before the first chunk. */
async function streamReply(
  request: ChatRequest,
  events: AsyncGenerator<ReplyEvent, void>,
  bytesPerWrite = Infinity,
): Promise<Response> {
  let next = await events.next();
  if (next.value && 'error' in next.value)
    return errorResponse(next.value.status ?? 500, next.value.error);

  let unsentBytes: Uint8Array | undefined;
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      if (unsentBytes?.length === 0) {
        next = await events.next();
        unsentBytes = undefined;
      }
      if (next.done) return controller.close();
      unsentBytes ??= new TextEncoder().encode(`${formatLine(request, next.value)}\n`);
      // Without a pause the writes would reach the client as one.
      if (bytesPerWrite < Infinity) await new Promise((resolve) => setTimeout(resolve));
      controller.enqueue(unsentBytes.subarray(0, bytesPerWrite));
      unsentBytes = unsentBytes.subarray(bytesPerWrite);
    },
  });
  return new Response(body, { headers: { 'content-type': 'application/x-ndjson' } });
}

async function collectReply(
  request: ChatRequest,
  events: AsyncGenerator<ReplyEvent, void>,
): Promise<Response> {
  const whole: MessageDelta = { content: '' };
  let last: object | undefined;
  for await (const event of events) {
    if ('line' in event)
      return new Response(event.line, { headers: { 'content-type': JSON_TYPE } });
    if ('error' in event) return errorResponse(event.status ?? 500, event.error);
    const { content, thinking, tool_calls } = event.delta;
    whole.content += content;
    if (thinking) whole.thinking = (whole.thinking ?? '') + thinking;
    if (tool_calls) whole.tool_calls = [...(whole.tool_calls ?? []), ...tool_calls];
    last = event.last;
  }
  return jsonResponse(buildChunk(request, whole, last));
}

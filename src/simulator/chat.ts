import { generate, type MessageDelta, type ReplyEvent } from './generate';
import type { ModelRegistry, SimulatedModel } from './model-registry';
import { renderPrompt } from './prompt';
import { errorResponse, JSON_TYPE, jsonResponse } from './responses';
import type { ChatRequest, ReplyScript } from './script';

const USUAL_CONTEXT = 4096;

interface Server {
  shelf: ModelRegistry;
  script: ReplyScript;
  tokenScale: number;
  older: boolean;
}

/** Answers `/api/chat`. */
export async function answerChat(
  request: ChatRequest,
  { shelf, script, tokenScale, older }: Server,
  signal: AbortSignal,
): Promise<Response> {
  const model = shelf.find(request.model);
  if (!model) return errorResponse(404, `model '${request.model}' not found`);
  const lack = lackOf(model, request);
  if (lack) return errorResponse(400, lack);

  const contextLength = Number(request.options?.num_ctx ?? USUAL_CONTEXT);
  const unloads = request.keep_alive === 0;
  if (unloads) shelf.unload(model.name);
  else shelf.load(model.name, contextLength);
  if (!request.messages?.length) {
    return jsonResponse(
      chunkOf(request, { content: '' }, { done_reason: unloads ? 'unload' : 'load' }),
    );
  }

  const prompt = renderPrompt(request, contextLength, tokenScale);
  const streams = request.stream !== false;
  if (request._debug_render_only) {
    const _debug_info = { rendered_template: prompt.text };
    return jsonResponse({
      ...chunkOf(request, { content: '' }),
      message: { role: '', content: '' },
      _debug_info,
    });
  }
  if (prompt.tokens > contextLength && (request.truncate === false || model.ownTemplate)) {
    const error = older
      ? 'the input length exceeds the context length'
      : overflow(prompt.tokens, contextLength);
    return jsonResponse({ error }, 400, streams ? 'application/json' : JSON_TYPE);
  }

  const reply = script(request, signal);
  const thinks = model.capabilities.includes('thinking') && request.think !== false;
  const promptTokens = Math.min(prompt.tokens, contextLength);
  const steps = generate(reply, request, { thinks, promptTokens }, signal);
  return streams ? stream(request, steps, reply.bytesPerWrite) : collect(request, steps);
}

function lackOf(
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

function overflow(tokens: number, context: number): string {
  const message = `request (${tokens} tokens) exceeds the available context size (${context} tokens), try increasing it`;
  const type = 'exceed_context_size_error';
  return JSON.stringify({
    error: { code: 400, message, type, n_prompt_tokens: tokens, n_ctx: context },
  });
}

function chunkOf({ model }: ChatRequest, delta: MessageDelta, last?: object): object {
  const message = { role: 'assistant', ...delta };
  return { model, created_at: new Date().toISOString(), message, done: !!last, ...last };
}

function lineOf(request: ChatRequest, step: ReplyEvent): string {
  if ('line' in step) return step.line;
  return JSON.stringify(
    'error' in step ? { error: step.error } : chunkOf(request, step.delta, step.last),
  );
}

/** As with Ollama, not even the headers are sent before the first chunk. */
async function stream(
  request: ChatRequest,
  steps: AsyncGenerator<ReplyEvent, void>,
  bytesPerWrite = Infinity,
): Promise<Response> {
  let next = await steps.next();
  if (next.value && 'error' in next.value)
    return errorResponse(next.value.status ?? 500, next.value.error);

  let rest: Uint8Array | undefined;
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      if (rest?.length === 0) [next, rest] = [await steps.next(), undefined];
      if (next.done) return controller.close();
      rest ??= new TextEncoder().encode(`${lineOf(request, next.value)}\n`);
      // Without a pause the writes would reach the client as one.
      if (bytesPerWrite < Infinity) await new Promise((resolve) => setTimeout(resolve));
      controller.enqueue(rest.subarray(0, bytesPerWrite));
      rest = rest.subarray(bytesPerWrite);
    },
  });
  return new Response(body, { headers: { 'content-type': 'application/x-ndjson' } });
}

async function collect(
  request: ChatRequest,
  steps: AsyncGenerator<ReplyEvent, void>,
): Promise<Response> {
  const whole: MessageDelta = { content: '' };
  let last: object | undefined;
  for await (const step of steps) {
    if ('line' in step) return new Response(step.line, { headers: { 'content-type': JSON_TYPE } });
    if ('error' in step) return errorResponse(step.status ?? 500, step.error);
    const { content, thinking, tool_calls } = step.delta;
    whole.content += content;
    if (thinking) whole.thinking = (whole.thinking ?? '') + thinking;
    if (tool_calls) whole.tool_calls = [...(whole.tool_calls ?? []), ...tool_calls];
    last = step.last;
  }
  return jsonResponse(chunkOf(request, whole, last));
}

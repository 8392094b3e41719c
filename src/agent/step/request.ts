import type { ModelCallRequest } from '../conversation/call';
import type { Message, PromptSize } from '../conversation/message';
import type { Usage } from '../conversation/response';
import { isSummary } from '../conversation/summary';
import { holdsReply, withoutQuotedReply } from '../redaction/hold';
import type { ResponseStats, UntimedEvent } from '../turn/event';
import type { FinalChunk, ModelRequest } from '../turn/model';
import type { StepContext } from '../turn/turn';
import { fitPrompt, refitPrompt, type FitOptions } from './context-window';
import { splitInlineThinking } from './inline-thinking';
import { findCalibration } from './token-estimate';

/** Everything that the model sent for one step, before any policy has judged it. */
export interface ModelResponse {
  text: string;
  thinking: string;
  calls: ModelCallRequest[];
  /** Absent if the user stopped the response. */
  last?: FinalChunk;
  /** The figures of the requests before the last one, if the model made several. */
  earlierUsage: Usage[];
}

export function findFitOptions(
  { model, window }: StepContext,
  branch: readonly Message[],
): FitOptions {
  const previous = branch.findLast(
    (message) => message.role === 'assistant' && !!message.sent && !isSummary(message),
  );
  return {
    window,
    calibration: findCalibration(branch, model.name),
    previous: previous?.role === 'assistant' ? previous.sent : undefined,
  };
}

/**
 * Sends as much of the prompt as fits the context window, and streams the response as events on the
 * reply `id`. If the server refuses the prompt as too long, a shorter one is sent.
 */
export async function* requestReply(
  context: StepContext,
  id: string,
  messages: readonly Message[],
  branch: readonly Message[],
): AsyncGenerator<UntimedEvent, ModelResponse> {
  const { options, think, format } = context.settings;
  const prompt = { messages, tools: context.toolbox.specs };
  const fitOptions = findFitOptions(context, branch);
  let fitted = fitPrompt(prompt, fitOptions);
  for (;;) {
    const { size, ...parts } = fitted;
    const response = yield* streamResponse(context, id, { ...parts, options, think, format }, size);

    // A response that has begun cannot be retried, because its text has already been reported.
    const { last, text, thinking } = response;
    const isTooLong =
      last?.type === 'failed' && last.failure.kind === 'context' && !text && !thinking;
    const shorter = isTooLong && refitPrompt(prompt, size, last.failure, fitOptions.previous);
    if (!shorter) return yield* separateThinking(context, id, response);
    fitted = shorter;
  }
}

async function* streamResponse(
  { model, guard, signal, now }: StepContext,
  id: string,
  request: ModelRequest,
  size: PromptSize,
): AsyncGenerator<UntimedEvent, ModelResponse> {
  const response: ModelResponse = { text: '', thinking: '', calls: [], earlierUsage: [] };
  const isHeld = holdsReply(guard);
  let stats: ResponseStats = { chunks: 0 };
  yield { type: 'request', id, size, request };
  for await (const chunk of model.reply(request, signal)) {
    // After Stop, chunks that were already on their way are ignored.
    if (signal.aborted) break;
    switch (chunk.type) {
      case 'next-request':
        if (chunk.previous.type === 'done') response.earlierUsage.push(chunk.previous.usage);
        yield { type: 'response-end', id, ...stats, last: chunk.previous };
        yield { type: 'request', id, size, request: chunk.request };
        stats = { chunks: 0 };
        break;
      case 'done':
        response.last = chunk;
        break;
      case 'failed':
        response.last = isHeld ? { ...chunk, failure: withoutQuotedReply(chunk.failure) } : chunk;
        break;
      default:
        stats = { chunks: stats.chunks + 1, firstChunkAt: stats.firstChunkAt ?? now() };
        if (chunk.type === 'call') {
          response.calls.push(chunk.call);
        } else {
          response[chunk.type] += chunk.text;
          yield isHeld ? { type: 'held', id } : { ...chunk, id };
        }
    }
  }
  yield { type: 'response-end', id, ...stats, last: response.last };
  return response;
}

/** Moves thinking that turns out to have been streamed as text to where it belongs. */
function* separateThinking(
  { guard }: StepContext,
  id: string,
  response: ModelResponse,
): Generator<UntimedEvent, ModelResponse> {
  const split = !response.thinking && splitInlineThinking(response.text);
  if (!split) return response;
  if (!holdsReply(guard)) yield { type: 'rewrite', id, ...split };
  return { ...response, ...split };
}

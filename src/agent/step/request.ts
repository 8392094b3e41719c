import type { ModelCallRequest } from '../conversation/call';
import type { Message } from '../conversation/message';
import { holdsReply, withoutQuotedReply } from '../redaction/hold';
import type { ResponseStats, UntimedEvent } from '../turn/event';
import type { ModelRequest } from '../turn/model';
import type { StepContext } from '../turn/turn';
import { fitPrompt, refitPrompt, type Calibration } from './context-window';

/** Everything that the model sent in answer to one request, before any policy has judged it. */
export interface ModelResponse extends ResponseStats {
  text: string;
  thinking: string;
  calls: ModelCallRequest[];
}

/**
 * Sends as much of the prompt as fits the context window, and streams the response as events on the
 * reply `id`. If the server refuses the prompt as too long, a shorter one is sent.
 */
export async function* requestReply(
  context: StepContext,
  id: string,
  prompt: readonly Message[],
  calibration: Calibration | undefined,
): AsyncGenerator<UntimedEvent, ModelResponse> {
  const tools = context.toolbox.specs;
  const { options, think, format } = context.settings;
  let fitted = fitPrompt(prompt, tools, context.window, calibration);
  for (;;) {
    const { messages, ...size } = fitted;
    const request = { messages, tools, options, think, format };
    yield { type: 'request', id, size, request };
    const response = yield* streamResponse(context, id, request);
    const { text, thinking, calls, ...stats } = response;
    yield { type: 'response-end', id, ...stats };

    // A response that has begun cannot be retried, because its text has already been reported.
    const failure = stats.last?.type === 'failed' && !text && !thinking && stats.last.failure;
    const shorter =
      failure && failure.kind === 'context' && refitPrompt(prompt, tools, size, failure);
    if (!shorter) return response;
    fitted = shorter;
  }
}

async function* streamResponse(
  { model, guard, signal, now }: StepContext,
  id: string,
  request: ModelRequest,
): AsyncGenerator<UntimedEvent, ModelResponse> {
  const response: ModelResponse = { text: '', thinking: '', calls: [], chunks: 0 };
  const isHeld = holdsReply(guard);
  for await (const chunk of model.reply(request, signal)) {
    // After Stop, chunks that were already on their way are ignored.
    if (signal.aborted) break;
    if (chunk.type === 'done' || chunk.type === 'failed') {
      const mayQuoteReply = isHeld && chunk.type === 'failed';
      response.last = mayQuoteReply
        ? { ...chunk, failure: withoutQuotedReply(chunk.failure) }
        : chunk;
      continue;
    }
    response.chunks++;
    response.firstChunkAt ??= now();
    if (chunk.type === 'call') {
      response.calls.push(chunk.call);
    } else {
      response[chunk.type] += chunk.text;
      yield isHeld ? { type: 'held', id } : { ...chunk, id };
    }
  }
  return response;
}

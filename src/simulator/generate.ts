import { tokenize } from './prompt';
import type { ChatRequest, ReplyPart, ScriptedReply } from './script';

export interface MessageDelta {
  content: string;
  thinking?: string;
  tool_calls?: object[];
}

/** One line of a reply. `last` holds the statistics that only the final line has. */
export type ReplyEvent =
  { delta: MessageDelta; last?: object } | Extract<ReplyPart, { error: string } | { line: string }>;

const NS_PER_MS = 1e6;

function pause(wait: number | Promise<unknown>, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const onAbort = (): void => {
      clearTimeout(timer);
      reject(signal.reason as Error);
    };
    const resume = (): void => {
      signal.removeEventListener('abort', onAbort);
      resolve();
    };
    const timer =
      typeof wait === 'number' ? setTimeout(resume, wait) : void wait.then(resume, resume);
    signal.addEventListener('abort', onAbort);
  });
}

/**
 * Plays a scripted reply token by token, stops at the request's `num_predict`, and reports real
 * timings.
 */
export async function* generate(
  { parts, msPerToken }: ScriptedReply,
  { options }: ChatRequest,
  { thinks, promptTokens }: { thinks: boolean; promptTokens: number },
  signal: AbortSignal,
): AsyncGenerator<ReplyEvent, void, void> {
  const budget = Number(options?.num_predict) > 0 ? Number(options?.num_predict) : Infinity;
  const startedAt = performance.now();
  let firstTokenAt: number | undefined;
  let tokensUsed = 0;
  let callIndex = 0;

  function finish(reason: 'stop' | 'length', content = ''): ReplyEvent {
    const now = performance.now();
    const nanosecondsBetween = (from: number, to: number): number =>
      Math.max(1000, Math.round((to - from) * NS_PER_MS));
    const last = {
      done_reason: reason,
      total_duration: nanosecondsBetween(startedAt, now),
      load_duration: nanosecondsBetween(startedAt, startedAt),
      prompt_eval_count: promptTokens,
      prompt_eval_duration: nanosecondsBetween(startedAt, firstTokenAt ?? now),
      eval_count: Math.max(1, tokensUsed),
      eval_duration: nanosecondsBetween(firstTokenAt ?? now, now),
    };
    return { delta: { content }, last };
  }

  for (const part of parts) {
    if ('wait' in part) await pause(part.wait, signal);
    else if ('line' in part) yield part;
    else if ('error' in part) return yield part;
    else if ('call' in part) {
      const call = { name: part.call, arguments: part.arguments };
      const tokens = tokenize(JSON.stringify(call));
      const written = tokens.slice(0, budget - tokensUsed);
      tokensUsed += written.length;
      if (written.length < tokens.length) return yield finish('length', written.join(''));
      const id = `call_${Math.random().toString(36).slice(2, 10).padEnd(8, '0')}`;
      firstTokenAt ??= performance.now();
      if (msPerToken) await pause(msPerToken * tokens.length, signal);
      yield {
        delta: { content: '', tool_calls: [{ id, function: { index: callIndex++, ...call } }] },
      };
    } else if ('text' in part || thinks) {
      for (const token of tokenize('text' in part ? part.text : part.thinking)) {
        if (tokensUsed === budget) return yield finish('length');
        if (msPerToken) await pause(msPerToken, signal);
        tokensUsed++;
        firstTokenAt ??= performance.now();
        yield { delta: 'text' in part ? { content: token } : { content: '', thinking: token } };
      }
    }
  }
  if (!parts.some((part) => 'line' in part)) yield finish('stop');
}

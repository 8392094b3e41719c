import { tokenize } from './prompt';
import type { ChatRequest, ReplyPart, ScriptedReply } from './script';

export interface MessageDelta {
  content: string;
  thinking?: string;
  tool_calls?: object[];
}

export type ReplyEvent =
  { delta: MessageDelta; last?: object } | Extract<ReplyPart, { error: string } | { line: string }>;

const NS_PER_MS = 1e6;

function pause(wait: number | Promise<unknown>, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const leave = (): void => {
      clearTimeout(timer);
      reject(signal.reason as Error);
    };
    const go = (): void => {
      signal.removeEventListener('abort', leave);
      resolve();
    };
    const timer = typeof wait === 'number' ? setTimeout(go, wait) : void wait.then(go, go);
    signal.addEventListener('abort', leave);
  });
}

/** Plays a reply token by token, within the request's budget, and times what it does. */
export async function* generate(
  { parts, msPerToken }: ScriptedReply,
  { options }: ChatRequest,
  { thinks, promptTokens }: { thinks: boolean; promptTokens: number },
  signal: AbortSignal,
): AsyncGenerator<ReplyEvent, void, void> {
  const budget = Number(options?.num_predict) > 0 ? Number(options?.num_predict) : Infinity;
  const started = performance.now();
  let firstToken: number | undefined;
  let spent = 0;
  let calls = 0;

  function finish(reason: 'stop' | 'length', content = ''): ReplyEvent {
    const now = performance.now();
    const span = (from: number, to: number): number =>
      Math.max(1000, Math.round((to - from) * NS_PER_MS));
    const last = {
      done_reason: reason,
      total_duration: span(started, now),
      load_duration: span(started, started),
      prompt_eval_count: promptTokens,
      prompt_eval_duration: span(started, firstToken ?? now),
      eval_count: Math.max(1, spent),
      eval_duration: span(firstToken ?? now, now),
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
      const written = tokens.slice(0, budget - spent);
      spent += written.length;
      if (written.length < tokens.length) return yield finish('length', written.join(''));
      const id = `call_${Math.random().toString(36).slice(2, 10).padEnd(8, '0')}`;
      firstToken ??= performance.now();
      if (msPerToken) await pause(msPerToken * tokens.length, signal);
      yield { delta: { content: '', tool_calls: [{ id, function: { index: calls++, ...call } }] } };
    } else if ('text' in part || thinks) {
      for (const token of tokenize('text' in part ? part.text : part.thinking)) {
        if (spent === budget) return yield finish('length');
        if (msPerToken) await pause(msPerToken, signal);
        spent++;
        firstToken ??= performance.now();
        yield { delta: 'text' in part ? { content: token } : { content: '', thinking: token } };
      }
    }
  }
  if (!parts.some((part) => 'line' in part)) yield finish('stop');
}

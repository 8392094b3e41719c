import type { ElicitRequestParams, ElicitResult } from '@modelcontextprotocol/client';
import type { FormRequest } from '../../agent';
import type { JsonObject } from '../../formats/json';
import { TOOL_LIMITS } from '../tool';
import type { McpCallHooks } from './session';

/** Ends a call when its server has been silent for too long, or when it has run for the longest time that any tool may. */
export class CallTimer {
  readonly #expired = new AbortController();
  readonly #silenceMs: number;
  #remainingMs: number = TOOL_LIMITS.timeMs.max;
  #startedAt?: number;
  #timer?: ReturnType<typeof setTimeout>;

  constructor(silenceMs: number) {
    this.#silenceMs = silenceMs;
  }

  /** Its reason is a sentence that says which limit was reached. */
  get signal(): AbortSignal {
    return this.#expired.signal;
  }

  restart(): void {
    this.pause();
    this.#startedAt = performance.now();
    const reason =
      this.#remainingMs < this.#silenceMs
        ? `The call ran for the limit of ${TOOL_LIMITS.timeMs.max / 60_000} minutes.`
        : `It gave no answer and no progress for ${this.#silenceMs / 1000} s.`;
    this.#timer = setTimeout(
      () => this.#expired.abort(reason),
      Math.min(this.#silenceMs, this.#remainingMs),
    );
  }

  pause(): void {
    clearTimeout(this.#timer);
    if (this.#startedAt !== undefined) this.#remainingMs -= performance.now() - this.#startedAt;
    this.#startedAt = undefined;
  }
}

/** The tool calls that one server has yet to answer. Their time stands still while the user is asked something. */
export class OpenCalls {
  readonly #calls = new Map<CallTimer, McpCallHooks>();
  #openQuestions = 0;

  add(timer: CallTimer, hooks: McpCallHooks): void {
    this.#calls.set(timer, hooks);
    this.keepAlive(timer);
  }

  keepAlive(timer: CallTimer): void {
    if (this.#openQuestions === 0 && this.#calls.has(timer)) timer.restart();
  }

  remove(timer: CallTimer): void {
    timer.pause();
    this.#calls.delete(timer);
  }

  /** MCP does not say which call a server's question belongs to, so the latest call asks it. */
  async elicit(params: ElicitRequestParams): Promise<ElicitResult> {
    const hooks = [...this.#calls.values()].at(-1);
    if (!hooks) return { action: 'cancel' };
    const request: FormRequest =
      params.mode === 'url'
        ? { title: params.message, url: params.url }
        : { title: params.message, schema: params.requestedSchema as JsonObject };
    this.#openQuestions++;
    for (const timer of this.#calls.keys()) timer.pause();
    try {
      const content = (await hooks.elicit(request)) as ElicitResult['content'];
      if (!content) return { action: hooks.signal.aborted ? 'cancel' : 'decline' };
      return request.url ? { action: 'accept' } : { action: 'accept', content };
    } finally {
      this.#openQuestions--;
      for (const timer of this.#calls.keys()) this.keepAlive(timer);
    }
  }
}

import type { JsonObject } from '../../formats/json';
import type { Message, ToolCallRequest } from '../conversation/message';
import type { ToolSpec } from './toolbox';

export interface Model {
  readonly name: string;
  /** A script stands in for the model. Every reply made from it carries the mark. */
  readonly simulated: boolean;
  /**
   * Streams one reply. It does not throw: it ends with `done` or `failed`, or with neither once
   * the signal is aborted.
   */
  reply(request: ModelRequest, signal: AbortSignal): AsyncIterable<Chunk>;
}

export interface ModelRequest {
  messages: readonly Message[];
  tools: readonly ToolSpec[];
  /** Sampling options under Ollama's names. */
  options?: JsonObject;
  think?: Think;
  format?: ReplyFormat;
}

/** A reply must be any JSON, or fit a JSON Schema. */
export type ReplyFormat = 'json' | JsonObject;

export const THINK_LEVELS = ['low', 'medium', 'high', 'max'] as const;
export type Think = boolean | (typeof THINK_LEVELS)[number];

export type Chunk =
  | { type: 'text' | 'thinking'; text: string }
  | { type: 'call'; call: ToolCallRequest & { id?: string } }
  | { type: 'done'; reason: 'stop' | 'length'; usage: Usage }
  | { type: 'failed'; failure: ModelFailure };

/** The server's own figures. One that it left out stays out. */
export interface Usage {
  promptTokens?: number;
  replyTokens?: number;
  loadMs?: number;
  promptMs?: number;
  replyMs?: number;
  totalMs?: number;
}

export const MODEL_FAILURES = [
  'unreachable',
  'unauthorized',
  'unknown-model',
  'no-tools',
  'no-thinking',
  'bad-schema',
  'context',
  'broken-call',
  'crashed',
  'busy',
  'incomplete',
  'refused',
] as const;

export interface ModelFailure {
  kind: (typeof MODEL_FAILURES)[number];
  /** What happened and what to do, in the user's terms. */
  message: string;
  /** The server's own words. */
  detail?: string;
  /** That of the server's answer, where it was no success. */
  status?: number;
  promptTokens?: number;
  contextTokens?: number;
}

/** A reply of one token reports a duration near zero, which would give an absurd rate. */
export function tokensPerSecond({ replyTokens = 0, replyMs }: Usage): number | undefined {
  return replyTokens > 1 && replyMs ? (replyTokens / replyMs) * 1000 : undefined;
}

/** Passes a reply on until the signal is aborted. What had already arrived by then is dropped. */
export async function* untilStopped(
  chunks: AsyncIterable<Chunk> | Iterable<Chunk>,
  signal: AbortSignal,
): AsyncGenerator<Chunk, void> {
  for await (const chunk of chunks) {
    if (signal.aborted) return;
    yield chunk;
  }
}

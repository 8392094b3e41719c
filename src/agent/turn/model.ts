import type { JsonObject } from '../../formats/json';
import type { ModelCallRequest } from '../conversation/call';
import type { Message } from '../conversation/message';
import type { ModelFailure, Usage } from '../conversation/response';
import type { ReplyFormat, Think } from '../conversation/settings';
import type { ToolSpec } from './toolbox';

/** A language model, whichever server or API is behind it. */
export interface Model {
  readonly name: string;
  /** The simulator answers in place of a model. Every reply is then labelled as simulated. */
  readonly simulated: boolean;
  /**
   * Streams one reply, and never throws. The last chunk is `done` or `failed`. Once the signal is
   * aborted, the stream ends without either.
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

export type Chunk =
  | { type: 'text' | 'thinking'; text: string }
  | { type: 'call'; call: ModelCallRequest }
  /** The model needs another request for this same reply. `previous` is how the last request ended. */
  | { type: 'next-request'; previous: FinalChunk; request: ModelRequest }
  | FinalChunk;

export type FinalChunk =
  | { type: 'done'; reason: 'stop' | 'length'; usage: Usage }
  | { type: 'failed'; failure: ModelFailure };

/** Passes chunks on until the signal is aborted. Chunks that are buffered at that moment are dropped. */
export async function* untilStopped(
  chunks: AsyncIterable<Chunk> | Iterable<Chunk>,
  signal: AbortSignal,
): AsyncGenerator<Chunk, void> {
  for await (const chunk of chunks) {
    if (signal.aborted) return;
    yield chunk;
  }
}

/** What OpenAI's API and Ollama's have in common. Each of the two reads into these types and writes from them. */
import type { ZodType } from 'zod';
import type { Attachment, Settings, ToolCallRequest, ToolSpec } from '../agent';
import type { Json } from '../formats/json';

export interface ChatRequest {
  model: string;
  messages: ClientMessage[];
  tools: ToolSpec[];
  settings: Pick<Settings, 'options' | 'think' | 'format'>;
  isStreamed: boolean;
  /** The client takes one call at a time. */
  wantsOneCall?: boolean;
}

export type ClientMessage =
  | { role: 'system' | 'user'; content: string; images?: Attachment[] }
  | { role: 'assistant'; content: string; calls: ClientCall[] }
  /** A result names its call by the id, by the tool, or not at all. */
  | { role: 'tool'; content: string; callId?: string; name?: string };

export interface ClientCall extends ToolCallRequest {
  id?: string;
}

/** A piece of the reply. */
export interface Delta {
  type: 'text' | 'thinking';
  text: string;
}

/** How the reply ended. */
export interface Completion {
  reason: 'stop' | 'length' | 'calls';
  calls: Required<ClientCall>[];
  /** Why a policy allowed no answer. */
  refusal?: string;
  promptTokens: number;
  replyTokens: number;
  durationMs: number;
}

export interface Protocol {
  /** Throws an `ApiError` for a request that is not valid. */
  read(body: Json): { request: ChatRequest; writer: ReplyWriter };
  formatError(error: ApiError): object;
}

/** Writes the reply to one request. `whole` and `last` may throw an `ApiError` for what their API can only say as an error. */
export interface ReplyWriter {
  streamType: string;
  whole(text: string, thinking: string, completion: Completion): object;
  delta(delta: Delta): string;
  last(completion: Completion): string;
  /** An error after the stream has begun. */
  error(error: ApiError): string;
}

export class ApiError extends Error {
  readonly status: number;
  /** OpenAI's name for the cause. */
  readonly code: string;
  /** A tool has run, so a client that tried again would run it twice. */
  hasRunTools = false;

  constructor(status: number, code: string, message: string) {
    super(message);
    this.status = status;
    this.code = code;
  }
}

export const badRequest = (message: string): ApiError =>
  new ApiError(400, 'invalid_request', message);

/** Checks a request's body. The error names the first field that is wrong. */
export function parseBody<T>(schema: ZodType<T>, body: Json): T {
  const { data, error } = schema.safeParse(body);
  if (!error) return data;
  const [issue] = error.issues;
  throw badRequest(`${issue?.path.join('.') || 'The request'}: ${issue?.message}`);
}

/** A request to `/api/chat`, after it has been checked. */
export interface ChatRequest {
  model: string;
  messages?: ChatMessage[];
  tools?: { function: { name: string } }[];
  options?: Record<string, unknown>;
  stream?: boolean;
  think?: boolean | string;
  truncate?: boolean;
  keep_alive?: number | string;
  _debug_render_only?: boolean;
}

export interface ChatMessage {
  role: string;
  content?: string;
  images?: string[];
  tool_name?: string;
  tool_calls?: { function: { name: string; arguments: unknown } }[];
}

/** What the simulator does next in a reply. */
export type ReplyPart =
  | { text: string }
  | { thinking: string }
  | { call: string; arguments: object }
  /** Sends nothing, not even headers, for this many milliseconds or until the promise settles. */
  | { wait: number | Promise<unknown> }
  /** Ends the reply with an error: as a status before the first chunk, as a line after it. */
  | { error: string; status?: number }
  /** Sends a line exactly as given. The simulator adds no final chunk to a reply with such a line. */
  | { line: string };

export interface ScriptedReply {
  parts: ReplyPart[];
  msPerToken?: number;
  /** Cuts the body into writes of this size, wherever that falls in a line or a character. */
  bytesPerWrite?: number;
}

/** Decides the reply to each request. The signal is aborted if the client disconnects. */
export type ReplyScript = (request: ChatRequest, signal: AbortSignal) => ScriptedReply;

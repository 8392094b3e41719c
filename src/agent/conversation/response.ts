/** The server's own figures for one response. A figure that the server did not give is absent. */
export interface Usage {
  promptTokens?: number;
  replyTokens?: number;
  loadMs?: number;
  promptMs?: number;
  replyMs?: number;
  totalMs?: number;
}

/** There is no rate for a reply of one token, whose duration is reported as nearly zero. */
export function tokensPerSecond({ replyTokens = 0, replyMs }: Usage): number | undefined {
  return replyTokens > 1 && replyMs ? (replyTokens / replyMs) * 1000 : undefined;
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

/** Why a request to a model gave no complete reply. */
export interface ModelFailure {
  kind: (typeof MODEL_FAILURES)[number];
  /** What happened and what to do about it, written for the user. */
  message: string;
  /** The server's own words. */
  detail?: string;
  /** The HTTP status, if the server answered with an error. */
  status?: number;
  /** For the kind `context`: the size of the refused prompt and the room that a prompt has, if the server gave them. */
  promptTokens?: number;
  contextTokens?: number;
}

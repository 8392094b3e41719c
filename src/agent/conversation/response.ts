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

/** Adds up the tokens of several steps. A step whose server reported none counts as 0. */
export function sumUsage(
  steps: readonly { usage?: Usage }[],
): Record<'promptTokens' | 'replyTokens', number> {
  const sum = (key: keyof Usage): number =>
    steps.reduce((total, { usage }) => total + (usage?.[key] ?? 0), 0);
  return { promptTokens: sum('promptTokens'), replyTokens: sum('replyTokens') };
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

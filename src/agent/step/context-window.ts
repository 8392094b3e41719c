import type { Message, PromptSize, Reply } from '../conversation/message';
import type { ModelFailure } from '../conversation/response';
import type { ToolSpec } from '../turn/toolbox';

const CHARS_PER_TOKEN = 4;
const TOKENS_PER_MESSAGE = 4;
const TOKENS_PER_IMAGE = 600;
/**
 * A short prompt is mostly chat template, so the server's count says little about the true
 * characters per token. Adding this many tokens to both sides keeps the ratio near 1 for short prompts.
 */
const SMOOTHING_TOKENS = 400;
/** The share of the context window that is kept free for the reply. */
const REPLY_SHARE = 1 / 8;

/** The estimated tokens of each part of a prompt. Ollama has no way to count tokens in advance. */
export type TokenEstimate = Record<'system' | 'tools' | 'history' | 'results', number>;

/** Paddock's estimate for an earlier prompt, and the server's count of the same prompt. */
export interface Calibration {
  estimate: number;
  tokens: number;
}

export interface FittedPrompt extends PromptSize {
  messages: Message[];
}

const PART_BY_ROLE = {
  system: 'system',
  user: 'history',
  assistant: 'history',
  tool: 'results',
} as const;

function estimateMessage(message: Message): number {
  let chars = message.content.length;
  if (message.role === 'assistant') {
    chars +=
      (message.thinking?.length ?? 0) + (message.calls ? JSON.stringify(message.calls).length : 0);
  }
  const images = message.role === 'user' ? (message.attachments?.length ?? 0) : 0;
  return Math.ceil(chars / CHARS_PER_TOKEN) + TOKENS_PER_MESSAGE + images * TOKENS_PER_IMAGE;
}

/** `prompt` must come from `buildPrompt`, which leaves only images attached. */
export function estimateTokens(
  prompt: readonly Message[],
  tools: readonly ToolSpec[],
): TokenEstimate {
  const specs = tools.map(({ name, description, parameters }) =>
    JSON.stringify([name, description, parameters]),
  );
  const estimate = {
    system: 0,
    tools: Math.ceil(specs.join().length / CHARS_PER_TOKEN),
    history: 0,
    results: 0,
  };
  for (const message of prompt) estimate[PART_BY_ROLE[message.role]] += estimateMessage(message);
  return estimate;
}

export function sumTokens({ system, tools, history, results }: TokenEstimate): number {
  return system + tools + history + results;
}

/** The calibration from the latest step on the branch whose prompt this model counted. */
export function findCalibration(
  branch: readonly Message[],
  model: string,
): Calibration | undefined {
  const counted = branch.findLast(
    (message): message is Reply =>
      message.role === 'assistant' &&
      message.model === model &&
      !!message.sent &&
      !!message.usage?.promptTokens,
  );
  return (
    counted && { estimate: counted.sent?.estimate ?? 0, tokens: counted.usage?.promptTokens ?? 0 }
  );
}

/** Corrects an estimate: starts from the server's earlier count, and adds the growth since then at the ratio that the count showed. */
export function calibrateEstimate(
  estimate: number,
  calibration: Calibration = { estimate: 0, tokens: 0 },
): number {
  const ratio = (calibration.tokens + SMOOTHING_TOKENS) / (calibration.estimate + SMOOTHING_TOKENS);
  return Math.max(0, Math.round(calibration.tokens + (estimate - calibration.estimate) * ratio));
}

/**
 * Leaves out the oldest turns, whole, until the rest leaves room for a reply. If even the last turn
 * does not fit, nothing is left out, so that the server's refusal gives the size of the whole prompt.
 */
export function fitPrompt(
  prompt: readonly Message[],
  tools: readonly ToolSpec[],
  window: number | undefined,
  calibration?: Calibration,
): FittedPrompt {
  const limit = window ?? Infinity;
  const tokens = (estimate: number): number => calibrateEstimate(estimate, calibration);
  const leavesRoomForReply = (estimate: number): boolean =>
    tokens(estimate) <= limit * (1 - REPLY_SHARE);
  const shortened = dropOldestTurns(prompt, tools, leavesRoomForReply);
  const fitted =
    tokens(shortened.estimate) <= limit
      ? shortened
      : { messages: [...prompt], estimate: sumTokens(estimateTokens(prompt, tools)) };
  return { ...fitted, ...(window && { window }) };
}

/** Shortens a prompt that the server refused as too long. Returns `undefined` if it cannot be made shorter. */
export function refitPrompt(
  prompt: readonly Message[],
  tools: readonly ToolSpec[],
  refused: PromptSize,
  { promptTokens, contextTokens }: ModelFailure,
): FittedPrompt | undefined {
  // An older server does not say how long the prompt was, so a third of it is dropped.
  const fitted = promptTokens
    ? fitPrompt(prompt, tools, contextTokens, { estimate: refused.estimate, tokens: promptTokens })
    : dropOldestTurns(prompt, tools, (estimate) => estimate <= refused.estimate * (2 / 3));
  return fitted.estimate < refused.estimate ? fitted : undefined;
}

/** Drops turns from the start until the estimate `fits`. System messages and the last turn are always kept. */
function dropOldestTurns(
  prompt: readonly Message[],
  tools: readonly ToolSpec[],
  fits: (estimate: number) => boolean,
): FittedPrompt {
  // The estimate of the prompt if it began at the current message.
  let remaining = sumTokens(estimateTokens(prompt, tools));
  let start = { index: 0, droppedTurns: 0, estimate: remaining };
  let turnsSeen = 0;
  for (const [index, message] of prompt.entries()) {
    if (message.role === 'user') {
      if (fits(start.estimate)) break;
      start = { index, droppedTurns: turnsSeen, estimate: remaining };
      turnsSeen++;
    }
    if (message.role !== 'system') remaining -= estimateMessage(message);
  }
  const messages = prompt.filter(({ role }, index) => index >= start.index || role === 'system');
  if (messages.length === prompt.length) return { messages, estimate: start.estimate };
  return {
    messages,
    estimate: start.estimate,
    // Replies before the first user message, as in an imported chat, count as one turn.
    leftOut: Math.max(1, start.droppedTurns),
    firstKept: prompt[start.index]?.id,
  };
}

/** The smallest power of two that holds a prompt of this many tokens and a reply. */
export function smallestWindowFor(tokens: number): number {
  return 2 ** Math.ceil(Math.log2(tokens / (1 - REPLY_SHARE)));
}

import { listResultImages, type Message, type Reply } from '../conversation/message';
import type { ToolSpec } from '../turn/toolbox';

export const CHARS_PER_TOKEN = 4;
const TOKENS_PER_MESSAGE = 4;
const TOKENS_PER_IMAGE = 600;
/**
 * A short prompt is mostly chat template, so the server's count says little about the true
 * characters per token. Adding this many tokens to both sides keeps the ratio near 1 for short prompts.
 */
const SMOOTHING_TOKENS = 400;

/** The estimated tokens of each part of a prompt. Ollama has no way to count tokens in advance. */
export type TokenEstimate = Record<'system' | 'tools' | 'history' | 'results', number>;

/** Paddock's estimate for an earlier prompt, and the server's count of the same prompt. */
export interface Calibration {
  estimate: number;
  tokens: number;
}

const NO_CALIBRATION: Calibration = { estimate: 0, tokens: 0 };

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
  const images = countImages(message);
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
export function calibrateEstimate(estimate: number, calibration = NO_CALIBRATION): number {
  const ratio = tokensPerEstimate(calibration);
  return Math.max(0, Math.round(calibration.tokens + (estimate - calibration.estimate) * ratio));
}

/** The estimate that corresponds to a number of real tokens. It is the inverse of `calibrateEstimate`. */
export function uncalibrate(tokens: number, calibration = NO_CALIBRATION): number {
  return calibration.estimate + (tokens - calibration.tokens) / tokensPerEstimate(calibration);
}

function tokensPerEstimate({ tokens, estimate }: Calibration): number {
  return (tokens + SMOOTHING_TOKENS) / (estimate + SMOOTHING_TOKENS);
}

function countImages(message: Message): number {
  if (message.role === 'tool') return listResultImages(message).length;
  return message.role === 'user' ? (message.attachments?.length ?? 0) : 0;
}

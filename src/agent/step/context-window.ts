import type { Message, PromptSize, Reply } from '../conversation/message';
import type { ModelFailure } from '../turn/model';
import type { ToolSpec } from '../turn/toolbox';

const CHARS_PER_TOKEN = 4;
const TOKENS_PER_MESSAGE = 4;
const TOKENS_PER_IMAGE = 600;
/** A short prompt is mostly template, and says little of the rate. This much assumed text steadies it. */
const PRIOR_TOKENS = 400;
/** The part of the window that is kept free for the reply. */
const REPLY_SHARE = 1 / 8;

/** What fills a context, in tokens as first guessed. Ollama has no way to count them beforehand. */
export type TokenEstimate = Record<'system' | 'tools' | 'history' | 'results', number>;

/** A guess, and what the server then counted. */
export interface Calibration {
  estimate: number;
  tokens: number;
}

export interface FittedPrompt extends PromptSize {
  messages: Message[];
}

const PARTS = { system: 'system', user: 'history', assistant: 'history', tool: 'results' } as const;

function estimateOf(message: Message): number {
  let chars = message.content.length;
  if (message.role === 'assistant') {
    chars +=
      (message.thinking?.length ?? 0) + (message.calls ? JSON.stringify(message.calls).length : 0);
  }
  const images = message.role === 'user' ? (message.attachments?.length ?? 0) : 0;
  return Math.ceil(chars / CHARS_PER_TOKEN) + TOKENS_PER_MESSAGE + images * TOKENS_PER_IMAGE;
}

/** `prompt` is as `promptFor` gives it. */
export function estimateTokens(
  prompt: readonly Message[],
  tools: readonly ToolSpec[],
): TokenEstimate {
  const specs = tools.map(({ name, description, parameters }) =>
    JSON.stringify([name, description, parameters]),
  );
  const fill = {
    system: 0,
    tools: Math.ceil(specs.join().length / CHARS_PER_TOKEN),
    history: 0,
    results: 0,
  };
  for (const message of prompt) fill[PARTS[message.role]] += estimateOf(message);
  return fill;
}

export const sumTokens = (fill: TokenEstimate): number =>
  fill.system + fill.tools + fill.history + fill.results;

/** From the latest reply on a branch that this model counted. */
export function findCalibration(path: readonly Message[], model: string): Calibration | undefined {
  const counted = path.findLast(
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

/** The server's count, moved by the difference in estimates at the rate that the count implies. */
export function calibrateEstimate(
  estimate: number,
  known: Calibration = { estimate: 0, tokens: 0 },
): number {
  const rate = (known.tokens + PRIOR_TOKENS) / (known.estimate + PRIOR_TOKENS);
  return Math.max(0, Math.round(known.tokens + (estimate - known.estimate) * rate));
}

/**
 * Leaves out the oldest turns, whole, until the rest leaves room for a reply. If even the last turn
 * would not fit, nothing is left out: the server's refusal then says what the whole needs.
 */
export function fitPrompt(
  prompt: readonly Message[],
  tools: readonly ToolSpec[],
  window: number | undefined,
  known?: Calibration,
): FittedPrompt {
  const room = (window ?? Infinity) * (1 - REPLY_SHARE);
  const fitted = trim(prompt, tools, (estimate) => calibrateEstimate(estimate, known) <= room);
  const helps = calibrateEstimate(fitted.estimate, known) <= (window ?? Infinity);
  return { ...(helps ? fitted : trim(prompt, tools, () => true)), ...(window && { window }) };
}

/** Fits a prompt more tightly after the server refused it, or gives `undefined` if it cannot be. */
export function refitPrompt(
  prompt: readonly Message[],
  tools: readonly ToolSpec[],
  refused: PromptSize,
  { promptTokens, contextTokens }: ModelFailure,
): FittedPrompt | undefined {
  // An older server gives no figures.
  const fitted = promptTokens
    ? fitPrompt(prompt, tools, contextTokens, { estimate: refused.estimate, tokens: promptTokens })
    : trim(prompt, tools, (estimate) => estimate <= refused.estimate * (2 / 3));
  return fitted.estimate < refused.estimate ? fitted : undefined;
}

function trim(
  prompt: readonly Message[],
  tools: readonly ToolSpec[],
  fits: (estimate: number) => boolean,
): FittedPrompt {
  let estimate = sumTokens(estimateTokens(prompt, tools));
  let cut = { at: 0, turns: 0, estimate };
  let turns = 0;
  for (const [at, message] of prompt.entries()) {
    if (message.role === 'user') {
      if (fits(cut.estimate)) break;
      cut = { at, turns: turns++, estimate };
    }
    if (message.role !== 'system') estimate -= estimateOf(message);
  }
  const messages = prompt.filter(({ role }, at) => at >= cut.at || role === 'system');
  const firstKept = prompt[cut.at]?.id;
  return {
    messages,
    estimate: cut.estimate,
    ...(messages.length < prompt.length && { leftOut: Math.max(1, cut.turns), firstKept }),
  };
}

/** The next power of two that holds a prompt and a reply. */
export function smallestWindowFor(tokens: number): number {
  return 2 ** Math.ceil(Math.log2(tokens / (1 - REPLY_SHARE)));
}

import type { Message, PromptSize, ToolMessage } from '../conversation/message';
import type { ModelFailure } from '../conversation/response';
import type { ToolSpec } from '../turn/toolbox';
import { READ_RESULT_SPEC } from './read-result';
import { isShortened, shortenResult } from './shorten';
import {
  calibrateEstimate,
  CHARS_PER_TOKEN,
  estimateTokens,
  sumTokens,
  uncalibrate,
  type Calibration,
} from './token-estimate';
import { chooseTools } from './tool-choice';

/** The share of the context window that is kept free for the reply. */
const REPLY_SHARE = 1 / 8;
/**
 * The share of the room that earlier turns keep when some must go. A server reuses its work only up
 * to the first token that has changed, so the prompt is trimmed seldom and far.
 */
const HISTORY_SHARE = 0.3;
/** The share of the room that earlier turns keep even if this turn's results could use it all. */
const MIN_HISTORY_SHARE = 0.15;
/** The newest results get this share of the room that is left, so that the next steps can append to the prompt. */
const NEW_RESULT_SHARE = 0.75;
/** Tools may take this share of the room. */
const TOOLS_SHARE = 0.4;
/** An older result is shortened to this many characters. */
const OLD_RESULT_CHARS = 300;

export interface PromptParts {
  messages: readonly Message[];
  tools: readonly ToolSpec[];
}

export interface FittedPrompt extends PromptParts {
  size: PromptSize;
}

export interface FitOptions {
  /** The context window in tokens. Without it, the whole prompt is sent. */
  window?: number;
  calibration?: Calibration;
  /** How the previous step was fitted. The same cuts are kept for as long as the prompt fits. */
  previous?: PromptSize;
}

/** What is cut from a prompt. */
interface Cuts {
  /** Messages before this index are left out, except system messages. */
  start: number;
  /** The limit in characters for each shortened result, by the id of its message. */
  shortened: Record<string, number>;
}

/**
 * Fits a prompt into the context window, with room for a reply. Old results are shortened first,
 * then old turns are left out whole, and then this turn's results are shortened. If the prompt still
 * does not fit, nothing is cut, so that the server's refusal gives the size of the whole prompt.
 */
export function fitPrompt(
  prompt: PromptParts,
  { window, calibration, previous }: FitOptions,
): FittedPrompt {
  const whole = withoutCuts(prompt);
  if (!window) return whole;
  const room = uncalibrate(window * (1 - REPLY_SHARE), calibration);
  const fitted = fitIntoRoom(
    prompt,
    whole,
    room,
    previous?.window === window ? previous : undefined,
  );
  const chosen = calibrateEstimate(fitted.size.estimate, calibration) <= window ? fitted : whole;
  return { ...chosen, size: { ...chosen.size, window } };
}

/** Shortens a prompt that the server refused as too long. Returns `undefined` if it cannot be made shorter. */
export function refitPrompt(
  prompt: PromptParts,
  refused: PromptSize,
  { promptTokens, contextTokens }: ModelFailure,
  previous?: PromptSize,
): FittedPrompt | undefined {
  const calibration = { estimate: refused.estimate, tokens: promptTokens ?? 0 };
  // An older server does not give both lengths, so a third of it is cut.
  const fitted =
    promptTokens && contextTokens
      ? fitPrompt(prompt, { window: contextTokens, calibration, previous })
      : fitIntoRoom(prompt, withoutCuts(prompt), refused.estimate * (2 / 3));
  return fitted.size.estimate < refused.estimate ? fitted : undefined;
}

/** The smallest power of two that holds a prompt of this many tokens and a reply. */
export function smallestWindowFor(tokens: number): number {
  return 2 ** Math.ceil(Math.log2(tokens / (1 - REPLY_SHARE)));
}

/** `room` is in estimated tokens, like every size below. */
function fitIntoRoom(
  { messages, tools: allTools }: PromptParts,
  whole: FittedPrompt,
  room: number,
  previous?: PromptSize,
): FittedPrompt {
  const isCutAlready = !!(previous?.firstKept ?? previous?.shortened);
  if (whole.size.estimate <= room && !isCutAlready) return whole;

  const tools = chooseTools(allTools, messages, room * TOOLS_SHARE);
  const firstKept = messages.findIndex(({ id }) => id === previous?.firstKept);
  const cuts: Cuts = { start: Math.max(0, firstKept), shortened: { ...previous?.shortened } };
  const apply = (): FittedPrompt => applyCuts({ messages, tools }, cuts, allTools);
  if (apply().size.estimate > room) {
    cutEarlierTurns({ messages, tools }, cuts, room);
    cutCurrentResults(messages, cuts, () => apply().size.estimate - room);
  }
  return apply();
}

function cutEarlierTurns({ messages, tools }: PromptParts, cuts: Cuts, room: number): void {
  const turnStarts = [...messages.keys()].filter((index) => messages[index]?.role === 'user');
  const current = turnStarts.at(-1) ?? 0;
  for (const result of resultsBetween(messages, cuts.start, current))
    if (result.content.length > OLD_RESULT_CHARS) cuts.shortened[result.id] = OLD_RESULT_CHARS;

  const estimateBetween = (from: number, to?: number): number =>
    sumTokens(
      estimateTokens(
        messages.slice(from, to).flatMap((message) => {
          if (message.role === 'system') return [];
          return { ...message, content: message.content.slice(0, cuts.shortened[message.id]) };
        }),
        [],
      ),
    );
  const system = messages.filter(({ role }) => role === 'system');
  const free = room - sumTokens(estimateTokens(system, tools)) - estimateBetween(current);
  const currentResults = estimateTokens(resultsBetween(messages, current), []).results;
  const available = Math.max(free, Math.min(room * MIN_HISTORY_SHARE, free + currentResults / 2));

  // Turns are kept from the newest backwards. The one just before this turn may use all that is available.
  const earlierStarts = [0, ...turnStarts].filter(
    (index) => index >= cuts.start && index < current,
  );
  let start = current;
  let used = 0;
  for (const candidate of earlierStarts.toReversed()) {
    used += estimateBetween(candidate, start);
    if (used > (start === current ? available : Math.min(available, room * HISTORY_SHARE))) break;
    start = candidate;
  }
  cuts.start = start;
}

/** Shortens the results of the current turn, oldest first, until `excess` is no longer positive. */
function cutCurrentResults(messages: readonly Message[], cuts: Cuts, excess: () => number): void {
  const current = messages.findLastIndex(({ role }) => role === 'user');
  const lastReply = Math.max(
    current,
    messages.findLastIndex(({ role }) => role === 'assistant'),
  );
  for (const result of resultsBetween(messages, current, lastReply)) {
    if (excess() <= 0) return;
    if (result.content.length > OLD_RESULT_CHARS) cuts.shortened[result.id] = OLD_RESULT_CHARS;
  }
  if (excess() <= 0) return;

  // The newest results share what is left when each of them is as short as an old one.
  const newest = resultsBetween(messages, lastReply)
    .filter(({ content }) => content.length > OLD_RESULT_CHARS)
    .sort((a, b) => a.content.length - b.content.length);
  for (const { id } of newest) cuts.shortened[id] = OLD_RESULT_CHARS;
  let spareChars = Math.max(0, -excess()) * CHARS_PER_TOKEN * NEW_RESULT_SHARE;
  for (const [index, { id, content }] of newest.entries()) {
    const share = Math.floor(spareChars / (newest.length - index));
    const extra = Math.min(share, content.length - OLD_RESULT_CHARS);
    cuts.shortened[id] = OLD_RESULT_CHARS + extra;
    spareChars -= extra;
  }
}

function resultsBetween(messages: readonly Message[], from: number, to?: number): ToolMessage[] {
  return messages.slice(Math.max(0, from), to).filter((message) => message.role === 'tool');
}

function withoutCuts(prompt: PromptParts): FittedPrompt {
  return applyCuts(prompt, { start: 0, shortened: {} });
}

function applyCuts(
  { messages: all, tools: chosenTools }: PromptParts,
  { start, shortened: limits }: Cuts,
  allTools = chosenTools,
): FittedPrompt {
  const messages: Message[] = [];
  const shortened: Cuts['shortened'] = {};
  let query = '';
  for (const [index, message] of all.entries()) {
    if (index < start && message.role !== 'system') continue;
    if (message.role === 'user') query = message.content;
    const limit = limits[message.id];
    if (limit === undefined || message.content.length <= limit) {
      messages.push(message);
    } else {
      messages.push({ ...message, content: shortenResult(message.content, { limit, query }) });
      shortened[message.id] = limit;
    }
  }

  const needsReader =
    allTools.length > 0 &&
    !allTools.some(({ name }) => name === READ_RESULT_SPEC.name) &&
    messages.some(({ role, content }) => role === 'tool' && isShortened(content));
  const tools = needsReader ? [...chosenTools, READ_RESULT_SPEC] : chosenTools;
  const size: PromptSize = { estimate: sumTokens(estimateTokens(messages, tools)) };
  if (messages.length < all.length) {
    // Replies before the first user message, as in an imported chat, count as one turn.
    size.leftOut = Math.max(1, all.slice(0, start).filter(({ role }) => role === 'user').length);
    size.firstKept = all[start]?.id;
  }
  if (Object.keys(shortened).length > 0) size.shortened = shortened;
  if (chosenTools.length < allTools.length) size.tools = chosenTools.map(({ name }) => name);
  return { messages, tools, size };
}

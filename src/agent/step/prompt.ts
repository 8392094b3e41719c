import {
  withoutImages,
  type Mask,
  type Message,
  type Reply,
  type SystemMessage,
  type ToolMessage,
  type UserMessage,
} from '../conversation/message';
import { failureContent } from '../conversation/outcome';
import { limitOf, type Settings } from '../conversation/settings';
import { findSummary, withoutSummarized, type Summary } from '../conversation/summary';
import {
  findPrivateHandoffCalls,
  latestMasks,
  maskedResultContent,
  maskReply,
  SYSTEM_PROMPT_ID,
  withoutCallArguments,
} from '../redaction/masks';
import type { StepConfig } from '../turn/turn';
import { findRetrievingReply, inlineDocuments } from './documents';
import { findSpokenTexts } from './interruption';
import { shortenResult } from './shorten';

const NO_RESULT = failureContent({ kind: 'stopped', message: 'This call has no result.' });

/**
 * Builds the messages that the model is shown from a branch, which itself keeps everything. The
 * system prompt is added, a summary replaces old turns, masks are applied, long results are shortened, and every call gets a result.
 */
export function buildPrompt(wholeBranch: readonly Message[], settings: Settings): Message[] {
  const prompt: Message[] = [];
  if (settings.system?.trim())
    prompt.push({ id: SYSTEM_PROMPT_ID, parent: null, role: 'system', content: settings.system });

  const masks = latestMasks(wholeBranch);
  const summary = findSummary(wholeBranch);
  if (summary) prompt.push(...promptForSummary(summary, masks.get(summary.id)));

  const branch = withoutSummarized(wholeBranch);
  // Passages go with the user's latest message only, so that old ones do not fill the context.
  const retrieving = findRetrievingReply(wholeBranch);
  const lastUser = wholeBranch.findLast(({ role }) => role === 'user');
  const hasPassages =
    retrieving &&
    lastUser &&
    wholeBranch.lastIndexOf(retrieving) > wholeBranch.lastIndexOf(lastUser);
  const { withheld, passages } = retrieving?.retrieval ?? {};
  const spokenTexts = findSpokenTexts(branch);
  const privateHandoffCalls = findPrivateHandoffCalls(branch);
  const resultChars = limitOf(settings, 'resultChars');
  const keepThinkingFrom = settings.dropThinking
    ? branch.findLastIndex(({ role }) => role === 'user')
    : 0;
  // One placeholder for each call of the latest reply that has no result yet.
  let placeholders: ToolMessage[] = [];
  // The user's latest message, which decides what is kept of a long result.
  let query = '';

  for (const [position, message] of branch.entries()) {
    const mask = masks.get(message.id);
    if (message.role === 'tool') {
      const placeholder = takePlaceholder(placeholders, message);
      const content = mask ? maskedResultContent(mask) : limitResult(message, resultChars, query);
      prompt.push({
        ...placeholder,
        ...(mask?.denied ? withoutImages(message) : message),
        content,
      });
      continue;
    }

    prompt.push(...placeholders);
    placeholders = message.role === 'assistant' ? createPlaceholders(message) : [];
    if (message.role !== 'assistant') {
      if (message.role === 'user') query = message.content;
      const retrieval = { withheld, ...(hasPassages && message === lastUser && { passages }) };
      const whole = message.role === 'user' ? inlineDocuments(message, retrieval) : message;
      prompt.push(...promptForInput(whole, mask));
      continue;
    }

    const spoken = { ...message, content: spokenTexts.get(message.id) ?? message.content };
    const reply = withoutCallArguments(
      mask ? maskReply(spoken, mask) : spoken,
      privateHandoffCalls,
    );
    if (!reply.content && !reply.calls?.length) continue;
    prompt.push({
      ...reply,
      // Written calls are sent as real calls, so their text would show them twice.
      content: reply.written ? '' : reply.content,
      thinking: position < keepThinkingFrom ? undefined : reply.thinking,
    });
  }
  return [...prompt, ...placeholders];
}

/** The prompt for a step, without the images if its model cannot see them. */
export function buildStepPrompt(
  { settings, omitsImages }: Pick<StepConfig, 'settings' | 'omitsImages'>,
  branch: readonly Message[],
): Message[] {
  return buildPrompt(omitsImages ? branch.map(withoutImages) : branch, settings);
}

/** The messages at the end of a prompt that no reply has followed yet. */
export function unansweredMessages(prompt: readonly Message[]): Message[] {
  return prompt.slice(
    prompt.findLastIndex(({ role }) => role === 'assistant' || role === 'system') + 1,
  );
}

/** A user's or system message as the model is shown it, or nothing if its mask removes it. */
function promptForInput(whole: UserMessage | SystemMessage, mask: Mask | undefined): Message[] {
  if (!mask) return [whole];
  return mask.content === undefined ? [] : [{ ...whole, content: mask.content }];
}

/** Chat templates pair results with calls by position, so a call that never got a result needs a placeholder. */
function createPlaceholders({ id, calls = [] }: Reply): ToolMessage[] {
  return calls.map((call) => ({
    id: `${id}/${call.id}`,
    parent: id,
    role: 'tool',
    callId: call.id,
    name: call.name,
    content: NO_RESULT,
  }));
}

/** Removes and returns the placeholder that a result replaces. A result in a hand-written file may name no call, and replaces the first. */
function takePlaceholder(
  placeholders: ToolMessage[],
  result: ToolMessage,
): ToolMessage | undefined {
  const index = placeholders.findIndex(({ callId }) => callId === (result.callId ?? callId));
  return index < 0 ? undefined : placeholders.splice(index, 1)[0];
}

/** A prompt is built for every step, and shortening a large result is slow. Messages are immutable, so the work can be kept. */
const shortenedResults = new WeakMap<ToolMessage, { limit: number; content: string }>();

function limitResult(result: ToolMessage, limit: number, query: string): string {
  if (result.content.length <= limit) return result.content;
  const cached = shortenedResults.get(result);
  if (cached?.limit === limit) return cached.content;
  const content = shortenResult(result.content, { limit, query });
  shortenedResults.set(result, { limit, content });
  return content;
}

/** A summary is shown as an exchange of its own. Every chat template accepts that, and it gets no more authority than a message. */
function promptForSummary({ id, content }: Summary, mask: Mask | undefined): Message[] {
  const text = `Summary of our conversation so far:\n${content}`;
  const shown = promptForInput(
    { id, parent: null, role: 'user', content: text, isSummary: true },
    mask,
  );
  if (shown.length === 0) return [];
  return [...shown, { id: `${id}/reply`, parent: id, role: 'assistant', content: 'Understood.' }];
}

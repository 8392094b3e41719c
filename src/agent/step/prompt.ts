import {
  isImage,
  type Mask,
  type Message,
  type Reply,
  type SystemMessage,
  type ToolMessage,
  type UserMessage,
} from '../conversation/message';
import { failureContent } from '../conversation/outcome';
import { limitOf, type Settings } from '../conversation/settings';
import {
  findPrivateHandoffCalls,
  latestMasks,
  maskedResultContent,
  maskReply,
  SYSTEM_PROMPT_ID,
  withoutCallArguments,
} from '../redaction/masks';
import { findSpokenTexts } from './interruption';

const NO_RESULT = failureContent({ kind: 'stopped', message: 'This call has no result.' });

/**
 * Builds the messages that the model is shown from a branch, which itself keeps everything. The
 * system prompt is added, masks are applied, long results are cut, and every call gets a result.
 */
export function buildPrompt(branch: readonly Message[], settings: Settings): Message[] {
  const prompt: Message[] = [];
  if (settings.system?.trim())
    prompt.push({ id: SYSTEM_PROMPT_ID, parent: null, role: 'system', content: settings.system });

  const masks = latestMasks(branch);
  const spokenTexts = findSpokenTexts(branch);
  const privateHandoffCalls = findPrivateHandoffCalls(branch);
  const resultChars = limitOf(settings, 'resultChars');
  const keepThinkingFrom = settings.dropThinking
    ? branch.findLastIndex(({ role }) => role === 'user')
    : 0;
  // One placeholder for each call of the latest reply that has no result yet.
  let placeholders: ToolMessage[] = [];

  for (const [position, message] of branch.entries()) {
    const mask = masks.get(message.id);
    if (message.role === 'tool') {
      const placeholder = takePlaceholder(placeholders, message);
      const content = mask ? maskedResultContent(mask) : cutResult(message.content, resultChars);
      prompt.push({ ...placeholder, ...message, content });
      continue;
    }

    prompt.push(...placeholders);
    placeholders = message.role === 'assistant' ? createPlaceholders(message) : [];
    if (message.role !== 'assistant') {
      prompt.push(...promptForInput(message, mask));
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

/** The messages at the end of a prompt that no reply has followed yet. */
export function unansweredMessages(prompt: readonly Message[]): Message[] {
  return prompt.slice(
    prompt.findLastIndex(({ role }) => role === 'assistant' || role === 'system') + 1,
  );
}

/** A user's or system message as the model is shown it, or nothing if its mask removes it. */
function promptForInput(message: UserMessage | SystemMessage, mask: Mask | undefined): Message[] {
  const whole = message.role === 'user' ? inlineTextFiles(message) : message;
  if (!mask) return [whole];
  return mask.content === undefined ? [] : [{ ...whole, content: mask.content }];
}

/** Text files become part of the content, where policies judge them too. Only images stay attached. */
function inlineTextFiles(message: UserMessage): UserMessage {
  const { attachments, content } = message;
  if (!attachments) return message;
  const files = attachments.flatMap((file) =>
    'text' in file ? `<file name=${JSON.stringify(file.name)}>\n${file.text}\n</file>` : [],
  );
  return {
    ...message,
    content: [...files, content].filter(Boolean).join('\n\n'),
    attachments: attachments.filter(isImage),
  };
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

function cutResult(content: string, limit: number): string {
  if (content.length <= limit) return content;
  // The cut must not leave half of a surrogate pair.
  const shown = content.slice(0, limit).replace(/[\ud800-\udbff]$/, '');
  return `${shown}\n[Cut: these are the first ${shown.length} of ${content.length} characters.]`;
}

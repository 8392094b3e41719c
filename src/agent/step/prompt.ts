import {
  endingOf,
  type Mask,
  type Message,
  type Reply,
  type ToolMessage,
  type UserMessage,
} from '../conversation/message';
import { limitOf, type Settings } from '../conversation/settings';
import { isChange } from '../turn/guard';
import { failureContent, type Failure } from '../turn/toolbox';
import { findSpokenTexts } from './interruption';

/** The id of the system prompt. It is a setting, and may be another at the next step, so no mask is laid over it. */
export const SYSTEM_PROMPT_ID = 'system';

export const WITHHELD = failureContent({
  kind: 'denied',
  message: 'A policy withheld this result.',
});
const UNANSWERED: Failure = { kind: 'stopped', message: 'This call has no result.' };

/** What the model is shown of a branch. The branch itself keeps everything. */
export function buildPrompt(path: readonly Message[], settings: Settings): Message[] {
  const prompt: Message[] = [];
  if (settings.system?.trim()) {
    prompt.push({ id: SYSTEM_PROMPT_ID, parent: null, role: 'system', content: settings.system });
  }
  const [masks, heard] = [masksIn(path), findSpokenTexts(path)];
  const handedOver = new Set(
    path.flatMap(
      (message) => (message.role === 'tool' && keptSomethingBack(message) && message.callId) || [],
    ),
  );
  const resultChars = limitOf(settings, 'resultChars');
  let unanswered: ToolMessage[] = [];
  const thinksFrom = settings.dropThinking ? path.findLastIndex(({ role }) => role === 'user') : 0;

  for (const [position, message] of path.entries()) {
    const mask = masks.get(message.id);
    if (message.role === 'tool') {
      // A result typed into a file may name no call. It then answers the first one that is open.
      const index = unanswered.findIndex(({ callId }) => callId === (message.callId ?? callId));
      const [answered] = index < 0 ? [] : unanswered.splice(index, 1);
      const content = mask ? (mask.content ?? WITHHELD) : cut(message.content, resultChars);
      prompt.push({ ...answered, ...message, content });
      continue;
    }
    prompt.push(...unanswered);
    unanswered = message.role === 'assistant' ? standInResults(message) : [];
    if (message.role !== 'assistant') {
      const whole = message.role === 'user' ? withFiles(message) : message;
      if (!mask) prompt.push(whole);
      else if (mask.content !== undefined) prompt.push({ ...whole, content: mask.content });
      continue;
    }
    const spoken = { ...message, content: heard.get(message.id) ?? message.content };
    const reply = withoutArguments(mask ? masked(spoken, mask) : spoken, handedOver);
    if (reply.content || reply.calls?.length) {
      prompt.push({
        ...reply,
        content: reply.written ? '' : reply.content,
        thinking: position < thinksFrom ? undefined : reply.thinking,
      });
    }
  }
  return [...prompt, ...unanswered];
}

export const changedHandoff = ({ decisions = [] }: ToolMessage): boolean =>
  decisions.some((one) => one.point === 'handoff' && isChange(one));

function keptSomethingBack(message: ToolMessage): boolean {
  return !!message.handoff && (!message.handoff.sharesContext || changedHandoff(message));
}

/** For calls that may hold more than their results, as that of a handoff does. The thinking goes with them. */
export function withoutArguments(reply: Reply, ids: ReadonlySet<string>): Reply {
  if (!reply.calls?.some(({ id }) => ids.has(id))) return reply;
  return {
    ...reply,
    thinking: undefined,
    calls: reply.calls.map((call) => (ids.has(call.id) ? { ...call, arguments: {} } : call)),
  };
}

/** The messages of a prompt that no reply has followed yet. */
export function unansweredMessages(prompt: readonly Message[]): Message[] {
  return prompt.slice(
    prompt.findLastIndex(({ role }) => role === 'assistant' || role === 'system') + 1,
  );
}

export function masked(
  { thinking, ...reply }: Reply,
  { content = '', calls = reply.calls }: Mask,
): Reply {
  return { ...reply, content, ...(calls && { calls }) };
}

/**
 * The latest mask for each message. The messages that were new to a denied step count as denied
 * too: left in, they would be denied again at every later turn.
 */
function masksIn(path: readonly Message[]): Map<string, Mask> {
  const masks = new Map<string, Mask>();
  let denied = false;
  for (const message of path.toReversed()) {
    const { id } = message;
    if (message.role === 'assistant') {
      for (const mask of message.masks ?? []) if (!masks.has(mask.id)) masks.set(mask.id, mask);
      const ending = endingOf(message);
      denied = ending?.kind === 'denied' && ending.point === 'input';
    } else if (denied && message.role !== 'system') {
      masks.set(id, { id, denied: true });
    }
  }
  return masks;
}

/** Text files become part of the content, where policies judge them too. Only images stay attached. */
function withFiles(message: UserMessage): UserMessage {
  const { attachments, content } = message;
  if (!attachments) return message;
  const files = attachments.flatMap((file) =>
    'text' in file ? `<file name=${JSON.stringify(file.name)}>\n${file.text}\n</file>` : [],
  );
  return {
    ...message,
    content: [...files, content].filter(Boolean).join('\n\n'),
    attachments: attachments.filter((file) => !('text' in file)),
  };
}

/** Chat templates pair results with calls by position, so every call needs one. */
function standInResults({ id, calls = [] }: Reply): ToolMessage[] {
  return calls.map((call) => ({
    id: `${id}/${call.id}`,
    parent: id,
    role: 'tool',
    callId: call.id,
    name: call.name,
    content: failureContent(UNANSWERED),
  }));
}

function cut(content: string, limit: number): string {
  if (content.length <= limit) return content;
  const shown = content.slice(0, limit).replace(/[\ud800-\udbff]$/, '');
  return `${shown}\n[Cut: these are the first ${shown.length} of ${content.length} characters.]`;
}

import { endingOf, type Message, type Reply, type ToolMessage, type UserMessage } from './message';
import { limitOf, type Settings } from './settings';
import { failureContent, type Failure } from './toolbox';

const WITHHELD: Failure = { kind: 'denied', message: 'A policy withheld this result.' };
const UNANSWERED: Failure = { kind: 'stopped', message: 'This call has no result.' };

/** What the model is shown of a branch. The branch itself keeps everything. */
export function promptFor(path: readonly Message[], settings: Settings): Message[] {
  const prompt: Message[] = [];
  if (settings.system?.trim()) {
    prompt.push({ id: 'system', parent: null, role: 'system', content: settings.system });
  }
  const withheld = withheldIn(path);
  const resultChars = limitOf(settings, 'resultChars');
  let unanswered: ToolMessage[] = [];
  const thinksFrom = settings.dropThinking ? path.findLastIndex(({ role }) => role === 'user') : 0;

  for (const [position, message] of path.entries()) {
    if (message.role === 'tool') {
      // A result typed into a file may name no call. It then answers the first one that is open.
      const index = unanswered.findIndex(({ callId }) => callId === (message.callId ?? callId));
      const [answered] = index < 0 ? [] : unanswered.splice(index, 1);
      const content = withheld.has(message.id)
        ? failureContent(WITHHELD)
        : cut(message.content, resultChars);
      prompt.push({ ...answered, ...message, content });
      continue;
    }
    prompt.push(...unanswered);
    unanswered = message.role === 'assistant' ? standInResults(message) : [];
    if (message.role !== 'assistant') {
      if (!withheld.has(message.id))
        prompt.push(message.role === 'user' ? withFiles(message) : message);
    } else if (message.content || message.calls?.length) {
      const content = message.written ? '' : message.content;
      prompt.push({
        ...message,
        content,
        thinking: position < thinksFrom ? undefined : message.thinking,
      });
    }
  }
  return [...prompt, ...unanswered];
}

/**
 * The messages that an input policy denied: those new to the step that it stopped. Left in, they
 * would be denied again at every later turn.
 */
function withheldIn(path: readonly Message[]): Set<string> {
  const withheld = new Set<string>();
  let denied = false;
  for (const message of path.toReversed()) {
    if (message.role === 'assistant') {
      const ending = endingOf(message);
      denied = ending?.kind === 'denied' && ending.point === 'input';
    } else if (denied && message.role !== 'system') {
      withheld.add(message.id);
    }
  }
  return withheld;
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

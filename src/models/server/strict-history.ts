import { listResultImages, type Attachment, type Message } from '../../agent';

const STAND_INS = {
  user: '(The conversation begins.)',
  assistant: '(No reply was given.)',
};

/**
 * Gives a history that the strictest chat templates accept. It has at most one system message, at the
 * start. The user speaks first, each of the user's messages has a reply with text before the next one,
 * and each result follows its call. Stop, a denial, an empty reply or an import can break any of that.
 */
export function toStrictHistory(messages: readonly Message[]): Message[] {
  const [system, ...laterSystem] = messages.filter(({ role }) => role === 'system');
  const history: Message[] = [];
  for (const message of withImagesAfterResults(messages)) {
    if (message.role === 'system') continue;
    const isOrphan = message.role === 'tool' && !followsItsCall(history, message.callId);
    append(history, isOrphan ? quoteResult(message) : message);
  }
  return system ? [laterSystem.reduce(join, system), ...history] : history;
}

/** Many chat templates read an image only in a user's message, so a step's results are followed by one that has their images. */
function withImagesAfterResults(messages: readonly Message[]): Message[] {
  let images: Attachment[] = [];
  return messages.flatMap((message, index): Message[] => {
    if (message.role !== 'tool') return [message];
    images.push(...listResultImages(message));
    if (images.length === 0 || messages[index + 1]?.role === 'tool') return [message];
    const attachments = images;
    images = [];
    const content = `(The tools gave these images, which are not from me: ${attachments.map(({ name }) => name).join(', ')}.)`;
    return [
      message,
      { id: `${message.id}/images`, parent: message.id, role: 'user', content, attachments },
    ];
  });
}

function append(history: Message[], message: Message): void {
  const last = history.at(-1);
  if (message.role === 'assistant' && last?.role === 'assistant') {
    history[history.length - 1] = join(last, message);
    return;
  }
  // A missing reply gets a stand-in, so that the user's latest message is sent exactly as typed.
  if (message.role === 'user' && last && last.role !== 'assistant')
    history.push(createStandIn('assistant', message));
  if (message.role === 'assistant' && !last) history.push(createStandIn('user', message));
  history.push(message);
}

function followsItsCall(history: readonly Message[], callId: string | undefined): boolean {
  const reply = history.findLast(({ role }) => role !== 'tool');
  return reply?.role === 'assistant' && !!reply.calls?.some(({ id }) => id === (callId ?? id));
}

function quoteResult({ id, parent, name, content }: Message & { role: 'tool' }): Message {
  return { id, parent, role: 'user', content: `Result of ${name ?? 'a tool'}:\n${content}` };
}

function join(first: Message, second: Message): Message {
  return { ...second, content: [first.content, second.content].filter(Boolean).join('\n\n') };
}

function createStandIn(role: keyof typeof STAND_INS, next: Message): Message {
  return { id: `${next.id}/stand-in`, parent: null, role, content: STAND_INS[role] };
}

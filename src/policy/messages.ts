import type { Message } from '../agent';
import type { JsonObject } from '../formats/json';

/** A symbol, so that it follows an entry through copies and is in no JSON. */
const SOURCE = Symbol('source');

/** A message as it stands in a context. */
export interface ContextMessage extends JsonObject {
  role: 'system' | 'user' | 'assistant';
  content: string;
  [SOURCE]?: Message;
}

/** APS has no role for a tool's result. Its reference SDK calls that a user's message too. */
const roleOf = ({ role }: Message): ContextMessage['role'] => (role === 'tool' ? 'user' : role);

export const toContextMessage = (message: Message): ContextMessage => ({
  role: roleOf(message),
  content: message.content,
  [SOURCE]: message,
});

export const listContextMessages = (context: JsonObject): ContextMessage[] =>
  context.messages as ContextMessage[];

export const findSourceMessage = (entry: ContextMessage): Message | undefined => entry[SOURCE];

/** Finds the messages behind entries that a policy wrote anew: by their text, or else by their place from the end. */
export function withSources(context: JsonObject, earlier: JsonObject): JsonObject {
  const [entries, before] = [listContextMessages(context), listContextMessages(earlier)];
  const taken = new Set(entries.map(findSourceMessage));
  if (!taken.has(undefined)) return context;
  const free = new Set(before.filter((entry) => !taken.has(entry[SOURCE])));

  function claim(entry: ContextMessage, fits: (other: ContextMessage) => boolean): ContextMessage {
    const found = entry[SOURCE]
      ? undefined
      : [...free].find((other) => other.role === entry.role && fits(other));
    if (found) free.delete(found);
    return found ? { ...entry, [SOURCE]: found[SOURCE] } : entry;
  }
  const messages = entries
    .map((entry) => claim(entry, ({ content }) => content === entry.content))
    .map((entry, index) =>
      claim(entry, (other) => other === before[index + before.length - entries.length]),
    );
  return { ...context, messages };
}

/** The prompt that a changed context stands for. A message keeps what a context has no place for, such as images and calls. */
export function buildPromptMessages(context: JsonObject): Message[] {
  return paired(
    listContextMessages(context).map(({ role, content, [SOURCE]: source }, index): Message => {
      if (!source || roleOf(source) !== role)
        return { id: `added ${index}`, parent: null, role, content };
      return source.content === content
        ? source
        : { ...source, content, ...(source.role === 'assistant' && { thinking: undefined }) };
    }),
  );
}

/** Chat templates pair results with calls by position, so neither may be left without the other. */
function paired(messages: Message[]): Message[] {
  const asked = new Set(
    messages
      .flatMap((message) => (message.role === 'assistant' && message.calls) || [])
      .map(({ id }) => id),
  );
  const answered = new Set(messages.map((message) => message.role === 'tool' && message.callId));
  return messages.map((message): Message => {
    const { id, parent, content } = message;
    if (message.role === 'tool')
      return !message.callId || asked.has(message.callId)
        ? message
        : { id, parent, content, role: 'user' };
    if (message.role !== 'assistant' || !message.calls) return message;
    return { ...message, calls: message.calls.filter((call) => answered.has(call.id)) };
  });
}

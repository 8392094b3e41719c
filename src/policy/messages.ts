import type { JsonObject } from '../agent/json';
import type { Message } from '../agent/message';

/** A symbol, so that it follows an entry through copies and is in no JSON. */
const SOURCE = Symbol('source');

/** A message as it stands in a context. */
export interface Entry extends JsonObject {
  role: 'system' | 'user' | 'assistant';
  content: string;
  [SOURCE]?: Message;
}

/** APS has no role for a tool's result. Its reference SDK calls that a user's message too. */
const roleOf = ({ role }: Message): Entry['role'] => (role === 'tool' ? 'user' : role);

export const entryOf = (message: Message): Entry => ({
  role: roleOf(message),
  content: message.content,
  [SOURCE]: message,
});

export const entriesIn = (context: JsonObject): Entry[] => context.messages as Entry[];

export const sourceOf = (entry: Entry): Message | undefined => entry[SOURCE];

/**
 * The prompt that a changed context stands for. A message keeps what a context has no place for,
 * such as images and calls. One that a policy wrote anew is known by its text, or else by its place.
 */
export function messagesFrom(context: JsonObject, before: readonly Message[]): Message[] {
  const entries = entriesIn(context);
  const free = new Set(before);
  for (const entry of entries) if (entry[SOURCE]) free.delete(entry[SOURCE]);

  function claim({ role, content }: Entry, index: number): Message | undefined {
    const inPlace = entries.length === before.length ? before[index] : undefined;
    const candidates = [...free].filter((message) => roleOf(message) === role);
    const found =
      candidates.find((message) => message.content === content) ??
      candidates.find((message) => message === inPlace);
    if (found) free.delete(found);
    return found;
  }

  return paired(
    entries.map((entry, index): Message => {
      const { role, content } = entry;
      const source = entry[SOURCE] ?? claim(entry, index);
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

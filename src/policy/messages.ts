import type { Message } from '../agent';
import type { JsonObject } from '../formats/json';

/**
 * Links a context's message to the message that it came from. A symbol survives copying, and is
 * left out of JSON.
 */
const SOURCE = Symbol('source');

/** A message as a policy sees it. */
export interface ContextMessage extends JsonObject {
  role: 'system' | 'user' | 'assistant';
  content: string;
  [SOURCE]?: Message;
}

/** APS has no role for a tool's result. Its reference SDK also treats one as a user's message. */
const toApsRole = ({ role }: Message): ContextMessage['role'] => (role === 'tool' ? 'user' : role);

export const toContextMessage = (message: Message): ContextMessage => ({
  role: toApsRole(message),
  content: message.content,
  [SOURCE]: message,
});

export const listContextMessages = (context: JsonObject): ContextMessage[] =>
  context.messages as ContextMessage[];

export const findSourceMessage = (entry: ContextMessage): Message | undefined => entry[SOURCE];

/**
 * Restores the link to the source for messages that a policy rewrote. They are matched by their
 * text, or else by their position from the end.
 */
export function withSources(context: JsonObject, earlier: JsonObject): JsonObject {
  const entries = listContextMessages(context);
  const before = listContextMessages(earlier);
  const usedSources = new Set(entries.map(findSourceMessage));
  if (!usedSources.has(undefined)) return context;
  const unclaimed = new Set(before.filter((entry) => !usedSources.has(entry[SOURCE])));

  function claim(
    entry: ContextMessage,
    fits: (candidate: ContextMessage) => boolean,
  ): ContextMessage {
    const found = entry[SOURCE]
      ? undefined
      : [...unclaimed].find((candidate) => candidate.role === entry.role && fits(candidate));
    if (found) unclaimed.delete(found);
    return found ? { ...entry, [SOURCE]: found[SOURCE] } : entry;
  }
  const messages = entries
    .map((entry) => claim(entry, ({ content }) => content === entry.content))
    .map((entry, index) =>
      claim(entry, (candidate) => candidate === before[index + before.length - entries.length]),
    );
  return { ...context, messages };
}

/**
 * Turns a changed context back into a prompt. Each message keeps what a context has no place for,
 * such as images and calls.
 */
export function buildPromptMessages(context: JsonObject): Message[] {
  return pairCallsWithResults(
    listContextMessages(context).map(({ role, content, [SOURCE]: source }, index): Message => {
      if (!source || toApsRole(source) !== role)
        return { id: `added ${index}`, parent: null, role, content };
      return source.content === content
        ? source
        : { ...source, content, ...(source.role === 'assistant' && { thinking: undefined }) };
    }),
  );
}

/** Chat templates pair results with calls by position, so neither may be left without the other. */
function pairCallsWithResults(messages: Message[]): Message[] {
  const callIds = new Set(
    messages
      .flatMap((message) => (message.role === 'assistant' ? (message.calls ?? []) : []))
      .map(({ id }) => id),
  );
  const answeredCallIds = new Set(
    messages.map((message) => message.role === 'tool' && message.callId),
  );
  return messages.map((message): Message => {
    const { id, parent, content } = message;
    if (message.role === 'tool')
      return !message.callId || callIds.has(message.callId)
        ? message
        : { id, parent, content, role: 'user' };
    if (message.role !== 'assistant' || !message.calls) return message;
    return { ...message, calls: message.calls.filter((call) => answeredCallIds.has(call.id)) };
  });
}

import { titleFrom } from '../agent/conversation';
import type { Message } from '../agent/message';
import { redacted } from '../agent/redacted';
import type { Chat } from './chat';

/** A chat as it is exported. A title that was taken from a redacted message is taken anew. */
export function asRedacted(
  chat: Chat,
  messages: readonly Message[],
): { chat: Chat; messages: Message[] } {
  const shown = redacted(messages);
  const source = messages.findIndex(
    ({ role, content }) => role === 'user' && titleFrom(content) === chat.title,
  );
  const content = shown[source]?.content;
  return {
    chat: content === undefined ? chat : { ...chat, title: titleFrom(content) },
    messages: shown,
  };
}

import { titleFrom } from '../agent/conversation';
import type { Message } from '../agent/message';
import { SYSTEM } from '../agent/prompt';
import { redacted, strictestMasks } from '../agent/redacted';
import type { Settings } from '../agent/settings';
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
  const system = strictestMasks(messages).get(SYSTEM);
  const title = content === undefined ? chat.title : titleFrom(content);
  const own = system && chat.settings.system && ownPart(system.content, chat);
  const mend = (settings: Settings): Settings =>
    system && settings.system ? { ...settings, system: own } : settings;
  return {
    chat: { ...chat, title, settings: mend(chat.settings) },
    messages: shown.map((message) =>
      message.role === 'assistant' && message.setup?.settings
        ? { ...message, setup: { ...message.setup, settings: mend(message.setup.settings) } }
        : message,
    ),
  };
}

/** An agent's prompt stands before the chat's own, which has the last paragraphs. */
function ownPart(content = '', { settings: { system = '', scenario, agent } }: Chat): string {
  return (scenario ?? agent)
    ? content.split('\n\n').slice(-system.split('\n\n').length).join('\n\n')
    : content;
}

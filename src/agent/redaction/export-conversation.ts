import type { Chat } from '../../workbench/library/chat';
import { makeTitle } from '../conversation/conversation';
import type { Message } from '../conversation/message';
import type { Settings } from '../conversation/settings';
import { SYSTEM_PROMPT_ID } from '../step/prompt';
import { redacted } from './export';

/** A chat as it is exported. A title that was taken from a redacted message is taken anew. */
export function asRedacted(
  chat: Chat,
  messages: readonly Message[],
): { chat: Chat; messages: Message[] } {
  const shown = redacted(messages);
  const source = messages.findIndex(
    ({ role, content }) => role === 'user' && makeTitle(content) === chat.title,
  );
  const content = shown[source]?.content;
  const title = content === undefined ? chat.title : makeTitle(content);
  const mend = systemMender(chat, messages);
  return {
    chat: { ...chat, title, settings: mend(chat.settings) },
    messages: shown.map((message) =>
      message.role === 'assistant' && message.setup?.settings
        ? { ...message, setup: { ...message.setup, settings: mend(message.setup.settings) } }
        : message,
    ),
  };
}

/** Gives a system prompt as the model got it. One that was never sent may hold what an earlier one lost, and gives way to that. */
function systemMender(chat: Chat, messages: readonly Message[]): (settings: Settings) => Settings {
  const inForce = new Map<string | null, Settings | undefined>();
  const sent = new Map<string, string>();
  let latest: string | undefined;
  for (const message of messages) {
    const reply = message.role === 'assistant' ? message : undefined;
    const settings = reply?.setup?.settings ?? inForce.get(message.parent);
    inForce.set(message.id, settings);
    const { system } = settings ?? {};
    const mask = reply?.masks?.find(({ id, denied }) => id === SYSTEM_PROMPT_ID && !denied);
    if (mask) latest = ownPart(mask.content, settings ?? chat.settings);
    if (system && (mask || !sent.has(system))) sent.set(system, (mask ? latest : system) ?? '');
  }
  return (settings) =>
    settings.system
      ? { ...settings, system: sent.get(settings.system) ?? latest ?? settings.system }
      : settings;
}

/** An agent's prompt stands before the chat's own, which has the last paragraphs. */
function ownPart(content = '', { system = '', scenario, agent }: Settings): string {
  return (scenario ?? agent)
    ? content.split('\n\n').slice(-system.split('\n\n').length).join('\n\n')
    : content;
}

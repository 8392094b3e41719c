import { makeTitle, type Conversation } from '../conversation/conversation';
import type { Message } from '../conversation/message';
import type { Settings } from '../conversation/settings';
import { redactMessages } from './export';
import { SYSTEM_PROMPT_ID } from './masks';

/** Returns a conversation as it may be exported: its messages, and also its title and its system prompts. */
export function redactConversation<C extends Conversation>(
  conversation: C,
  originals: readonly Message[],
): { conversation: C; messages: Message[] } {
  const messages = redactMessages(originals);
  // A title that was made from a message is made again from the redacted message.
  const titleIndex = originals.findIndex(
    ({ role, content }) => role === 'user' && makeTitle(content) === conversation.title,
  );
  const titleMessage = messages[titleIndex];
  const title = titleMessage ? makeTitle(titleMessage.content) : conversation.title;
  const redactSettings = createSettingsRedactor(conversation.settings, originals);
  return {
    conversation: { ...conversation, title, settings: redactSettings(conversation.settings) },
    messages: messages.map((message) =>
      message.role === 'assistant' && message.setup?.settings
        ? {
            ...message,
            setup: { ...message.setup, settings: redactSettings(message.setup.settings) },
          }
        : message,
    ),
  };
}

/**
 * Makes a function that replaces a system prompt by the version that the model got. A system prompt
 * that was edited and never sent has not been judged, and may still hold the value that was
 * redacted from an earlier version. The latest redacted version replaces such a prompt.
 */
function createSettingsRedactor(
  currentSettings: Settings,
  messages: readonly Message[],
): (settings: Settings) => Settings {
  const settingsByMessage = new Map<string | null, Settings | undefined>();
  const sentPromptByTypedPrompt = new Map<string, string>();
  let latestRedacted: string | undefined;
  for (const message of messages) {
    const reply = message.role === 'assistant' ? message : undefined;
    const settings = reply?.setup?.settings ?? settingsByMessage.get(message.parent);
    settingsByMessage.set(message.id, settings);
    const system = settings?.system;
    const mask = reply?.masks?.find(({ id, denied }) => id === SYSTEM_PROMPT_ID && !denied);
    if (mask) {
      latestRedacted = withoutAgentPrompt(mask.content ?? '', settings ?? currentSettings);
      if (system) sentPromptByTypedPrompt.set(system, latestRedacted);
    } else if (system && reply?.sent && !sentPromptByTypedPrompt.has(system)) {
      sentPromptByTypedPrompt.set(system, system);
    }
  }
  return (settings) => {
    const { system } = settings;
    if (!system) return settings;
    return { ...settings, system: sentPromptByTypedPrompt.get(system) ?? latestRedacted ?? system };
  };
}

/** With agents, the model gets the agent's prompt followed by the chat's own. The chat's prompt is the last paragraphs. */
function withoutAgentPrompt(sent: string, { system = '', scenario, agent }: Settings): string {
  if (!(scenario ?? agent)) return sent;
  const paragraphCount = system.split('\n\n').length;
  return sent.split('\n\n').slice(-paragraphCount).join('\n\n');
}

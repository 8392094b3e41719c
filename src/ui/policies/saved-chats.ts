import type { Store } from '../../store/store';
import type { SavedChat } from '../../workbench/replay/chat-walk';

/** Reads every chat, or those with the given ids, one at a time so that they are never all in memory. */
export async function* readSavedChats(
  store: Store,
  ids?: ReadonlySet<string>,
): AsyncGenerator<SavedChat> {
  for (const chat of await store.allChats())
    if (ids?.has(chat.id) ?? true) yield { chat, messages: (await store.messages(chat.id)) ?? [] };
}

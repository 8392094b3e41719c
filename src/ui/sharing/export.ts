import type { Message } from '../../agent/message';
import { messageOf } from '../../agent/result';
import { fileNameFor, writeFile } from '../../exchange/write';
import type { Chat } from '../../workbench/chat';
import { bundleOf, withItsLibrary } from '../../workbench/export';
import type { Additions } from '../../workbench/import';
import { nameOf, type Definition, type Entry, type Library } from '../../workbench/library';
import type { App } from '../app';

/** The browser has taken the file over long before this. */
const LINK_LIFE_MS = 60_000;

function download(title: string, contents: Additions): void {
  const file = new Blob([writeFile(bundleOf(contents))], { type: 'application/json' });
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement('a'), { href, download: fileNameFor(title) }).click();
  setTimeout(() => URL.revokeObjectURL(href), LINK_LIFE_MS);
}

export function exportChat(chat: Chat, messages: Message[], library: Library): void {
  download(chat.title, withItsLibrary(chat, messages, library));
}

export function exportEntry(kind: keyof Library, entry: Entry<Definition>): void {
  download(nameOf(entry.definition, kind), { tools: [], policies: [], chats: [], [kind]: [entry] });
}

export async function exportEverything({ store, library, notices }: App): Promise<void> {
  try {
    const chats = await Promise.all(
      (await store.recentChats()).map(async (chat) => ({
        chat,
        messages: (await store.messages(chat.id)) ?? [],
      })),
    );
    download('everything', { tools: library.tools, policies: library.policies, chats });
  } catch (error) {
    notices.show({ tone: 'bad', text: `The export failed: ${messageOf(error)}` });
  }
}

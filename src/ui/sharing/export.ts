import type { Message } from '../../agent/message';
import { messageOf } from '../../agent/result';
import type { Bundle } from '../../exchange/bundle';
import { fileNameFor, writeFile } from '../../exchange/write';
import { switchboardOf } from '../../workbench/backup';
import type { Chat } from '../../workbench/chat';
import { bundleOf, withItsLibrary } from '../../workbench/export';
import type { Additions } from '../../workbench/import';
import { nameOf, type Definition, type Entry, type Library } from '../../workbench/library';
import type { App } from '../app';

/** The browser has taken the file over long before this. */
const LINK_LIFE_MS = 60_000;
/** Safely under the limit on an imported file. */
const PART_BYTES = 400_000_000;

function download(title: string, bundle: Bundle): void {
  const file = new Blob([writeFile(bundle)], { type: 'application/json' });
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement('a'), { href, download: fileNameFor(title) }).click();
  setTimeout(() => URL.revokeObjectURL(href), LINK_LIFE_MS);
}

export function exportChat(chat: Chat, messages: Message[], library: Library): void {
  download(chat.title, bundleOf(withItsLibrary(chat, messages, library)));
}

export function exportEntry(kind: keyof Library, entry: Entry<Definition>): void {
  download(
    nameOf(entry.definition, kind),
    bundleOf({ tools: [], policies: [], chats: [], [kind]: [entry] }),
  );
}

/** One file, unless that would be too large to import. Each part then holds the library and some chats. */
export async function backUp({ store, library, notices }: App): Promise<void> {
  let chats: Additions['chats'] = [];
  let [bytes, parts] = [0, 0];
  function write(isLast: boolean): void {
    const contents = { tools: library.tools, policies: library.policies, chats };
    const part = ++parts === 1 && isLast ? '' : ` part ${parts}`;
    download(`backup ${new Date().toISOString().slice(0, 10)}${part}`, {
      ...bundleOf(contents),
      switches: switchboardOf(contents),
    });
    [chats, bytes] = [[], 0];
  }
  try {
    for (const chat of await store.allChats()) {
      const messages = (await store.records(chat.id)).map(({ message }) => message);
      const size = new Blob([JSON.stringify(messages, null, 2)]).size;
      if (chats.length > 0 && bytes + size > PART_BYTES) write(false);
      chats.push({ chat, messages });
      bytes += size;
    }
    write(true);
  } catch (error) {
    notices.show({ tone: 'bad', text: `The backup failed: ${messageOf(error)}` });
  }
}

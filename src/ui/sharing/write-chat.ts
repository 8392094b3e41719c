import type { Result } from '../../formats/result';
import type { Store } from '../../store/store';
import { writeChat, type ChatFormat, type ExportedFile } from '../../workbench/sharing/write-chat';
import type { Session } from '../state/chat/session.svelte';
import type { LibraryState } from '../state/library/library.svelte';
import type { Notices } from '../state/notices/notices.svelte';

interface WriteChatDependencies {
  store: Store;
  library: LibraryState;
  notices: Notices;
}

export async function writeOpenChat(
  { library, store }: WriteChatDependencies,
  session: Session,
  format: ChatFormat,
): Promise<Result<ExportedFile>> {
  await Promise.all([session.loaded, library.ready]);
  return writeChat(format, {
    chat: session.chat,
    messages: session.writer.tree.all(),
    library,
    openBlobStore: store.blobStore,
  });
}

export async function copyAsTest(deps: WriteChatDependencies, session: Session): Promise<void> {
  const written = await writeOpenChat(deps, session, 'playwright');
  if (!written.ok) return deps.notices.show({ tone: 'bad', text: written.message });
  try {
    await navigator.clipboard.writeText(written.value.text);
    deps.notices.show({
      text: 'Copied. The test needs the packages paddock and @playwright/test.',
    });
  } catch {
    deps.notices.show({
      tone: 'bad',
      text: 'The browser refused to copy. Export saves the test as a file.',
    });
  }
}

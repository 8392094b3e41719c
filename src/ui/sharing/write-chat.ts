import type { Result } from '../../formats/result';
import { writeChat, type ChatFormat, type ExportedFile } from '../../workbench/sharing/write-chat';
import type { Services } from '../state/app';
import type { Session } from '../state/chat/session.svelte';

export async function writeOpenChat(
  { library, store }: Services,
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

export async function copyAsTest(services: Services, session: Session): Promise<void> {
  const written = await writeOpenChat(services, session, 'playwright');
  if (!written.ok) return services.notices.show({ tone: 'bad', text: written.message });
  try {
    await navigator.clipboard.writeText(written.value.text);
    services.notices.show({ text: 'Copied. It needs the packages paddock and @playwright/test.' });
  } catch {
    services.notices.show({
      tone: 'bad',
      text: 'The browser refused to copy. Export saves the test as a file.',
    });
  }
}

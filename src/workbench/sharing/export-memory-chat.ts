import { makeTitle } from '../../agent';
import { base64ToBlob } from '../../formats/base64';
import { InputError } from '../../formats/result';
import { createMemoryBlobStore, type BlobStore } from '../../tools/blob-store';
import { PROGRAM_BLOB_NAME, type OpenBlobStore } from '../library/blobs';
import type { Library } from '../library/library';
import type { MemoryChat } from '../turn/memory-chat';
import { writeChat } from './write-chat';

/**
 * An export reads a program's binary from a blob store. In the command, the binary is in the
 * tool's definition.
 */
const createBlobStoreOpener =
  ({ tools }: Library, files: BlobStore): OpenBlobStore =>
  (owner) => {
    const data = tools.find(({ key }) => owner === `program ${key}`)?.definition.program?.data;
    return owner.startsWith('files ')
      ? files
      : createMemoryBlobStore(new Map(data ? [[PROGRAM_BLOB_NAME, base64ToBlob(data)]] : []));
  };

/** Gives the text of a Paddock file with the chat, its recording, and what it used of the library. */
export async function exportMemoryChat(
  { id, messages, settings, files }: MemoryChat,
  library: Library,
): Promise<string> {
  const { content = '', createdAt = Date.now() } = messages[0] ?? {};
  const leaf = messages.at(-1)?.id ?? null;
  const chat = { id, title: makeTitle(content), createdAt, updatedAt: Date.now(), leaf, settings };
  const openBlobStore = createBlobStoreOpener(library, files);
  const written = await writeChat('paddock', { chat, messages, library, openBlobStore });
  if (!written.ok) throw new InputError(written.message);
  return written.value.text;
}

import path from 'node:path';
import type { TextAttachment } from '../agent';
import type { DocumentEngine } from '../documents/engine/engine';
import { readDocument } from '../documents/engine/read-file';
import { CommandError, type Flag } from './command';
import { isFolder, listFiles, openFile } from './inputs';
import { printNotice } from './output';

export const DOCUMENT_FLAGS = {
  document: {
    placeholder: 'PATH',
    multiple: true,
    help: 'Give the chat a document, a table, or a folder of them',
  },
  'embedding-model': {
    placeholder: 'NAME',
    help: 'Search documents by meaning too, with this model of the server',
  },
} as const satisfies Record<string, Flag>;

/** A file that is named must be readable. Of a folder, the files that are not are reported and left out. */
export async function loadDocuments(
  engine: DocumentEngine,
  names: readonly string[],
): Promise<TextAttachment[]> {
  const documents = new Map<string, TextAttachment>();

  async function load(location: string, givenName?: string): Promise<string | undefined> {
    const file = await openFile(location);
    const read = await readDocument(engine, givenName ?? file.name, file);
    if (!read.ok) return read.message;
    for (const { attachment, notes } of read.value) {
      if (documents.has(attachment.name))
        throw new CommandError(
          2,
          `Two documents are named ${attachment.name}. Rename one, or name the folder that has both.`,
        );
      documents.set(attachment.name, attachment);
      for (const note of notes) printNotice(`${attachment.name}: ${note}`);
    }
    return undefined;
  }

  for (const name of new Set(names)) {
    const countBefore = documents.size;
    if (await isFolder(name)) {
      for (const file of await listFiles(name)) {
        const error = /(^|\/)\./.test(file) ? undefined : await load(path.join(name, file), file);
        if (error) printNotice(`Left out: ${error}`);
      }
      if (documents.size === countBefore)
        throw new CommandError(2, `${name} holds no document that can be read.`);
    } else {
      const error = await load(name);
      if (error) throw new CommandError(2, error);
    }
  }
  return [...documents.values()];
}

import { errorMessage, type Result } from '../../formats/result';
import type { DocumentEngine } from './engine';
import type { ExtractedFile } from '../extract/extract';
import { DOCUMENT_LIMITS } from '../limits';

/** Reads a document or a table. A table is read through once, so that a fault is reported when the file is given, and not when it is first used. */
export async function readDocument(
  engine: DocumentEngine,
  name: string,
  file: Blob,
): Promise<Result<ExtractedFile[]>> {
  if (file.size > DOCUMENT_LIMITS.bytes)
    return {
      ok: false,
      message: `${name} is over the limit of ${DOCUMENT_LIMITS.bytes / 1e6} MB for a document.`,
    };
  try {
    const read = await engine.extract(name, new Uint8Array(await file.arrayBuffer()));
    for (const { attachment, notes } of read.ok ? read.value : []) {
      if (attachment.kind !== 'table') continue;
      const table = await engine.readTable(attachment);
      if (!table.ok) return table;
      notes.push(...table.value.notes);
    }
    return read;
  } catch (error) {
    return { ok: false, message: `${name} could not be read: ${errorMessage(error)}` };
  }
}

import { IMAGE_TYPES, MAX_ATTACHMENT_BYTES, type Attachment, type TextAttachment } from '../agent';
import type { DocumentEngine } from '../documents/engine/engine';
import { needsExtraction } from '../documents/names';
import { readDocument } from '../documents/engine/read-file';
import { blobToBase64 } from '../formats/base64';
import { guessCodePage } from '../formats/code-pages';
import type { Result } from '../formats/result';
import { decodeText, isBinary } from '../formats/text-encoding';

/** A file that is attached to a message which has not been sent yet. */
export interface DraftAttachment {
  attachment: Attachment;
  /**
   * For text that is not Unicode: the guessed code page, and the bytes, so that the user can
   * choose another.
   */
  guess?: { encoding: string; bytes: Uint8Array };
  /** What was left out or guessed when a document or a table was read. */
  notes?: string[];
}

/** Reads several files, one at a time, so that a folder is never in memory whole. A workbook gives one attachment for each sheet. */
export async function readAttachments(
  files: readonly File[],
  getEngine: () => Promise<DocumentEngine>,
): Promise<{ attached: DraftAttachment[]; errors: string[] }> {
  const attached: DraftAttachment[] = [];
  const errors: string[] = [];
  for (const file of files) {
    const name = file.webkitRelativePath || file.name;
    // A folder's hidden files, such as .git and .DS_Store, are not what the user means to attach.
    if (name.includes('/.')) continue;
    const read = (await isDocument(file))
      ? await readExtracted(await getEngine(), name, file)
      : await readImageOrText(name, file);
    if (read.ok) attached.push(...[read.value].flat());
    else errors.push(read.message);
  }
  return { attached, errors };
}

async function isDocument(file: File): Promise<boolean> {
  return (
    needsExtraction(file.name) ||
    (await file
      .slice(0, 5)
      .text()
      .catch(() => '')) === '%PDF-'
  );
}

async function readExtracted(
  engine: DocumentEngine,
  name: string,
  file: File,
): Promise<Result<DraftAttachment[]>> {
  const read = await readDocument(engine, name, file);
  if (!read.ok) return read;
  const bytes =
    read.value.some(({ encoding }) => encoding) && new Uint8Array(await file.arrayBuffer());
  const value = read.value.map(({ attachment, notes, encoding }) => ({
    attachment,
    notes,
    ...(encoding && bytes && { guess: { encoding, bytes } }),
  }));
  return { ok: true, value };
}

/** Goes by a file's content rather than its name. */
async function readImageOrText(name: string, file: File): Promise<Result<DraftAttachment>> {
  const tooLarge = {
    ok: false,
    message: `${name} is over the limit of ${MAX_ATTACHMENT_BYTES / 1e6} MB for an attachment.`,
  } as const;
  if (file.size > MAX_ATTACHMENT_BYTES) return tooLarge;
  if (file.size === 0) return { ok: false, message: `${name} is empty.` };
  const bytes = await file.arrayBuffer().then(
    (buffer) => new Uint8Array(buffer),
    () => undefined,
  );
  if (!bytes) return { ok: false, message: `${name} could not be read. It may be a folder.` };

  const image = await readImage(file, bytes);
  if (image && image.size > MAX_ATTACHMENT_BYTES) return tooLarge;
  if (image) {
    const mediaType = IMAGE_TYPES.find((type) => type === image.type) ?? 'image/png';
    return {
      ok: true,
      value: { attachment: { name, mediaType, data: await blobToBase64(image) } },
    };
  }
  if (isBinary(bytes))
    return {
      ok: false,
      message: `${name} is neither text nor an image that this browser can read.`,
    };

  const text = decodeText(bytes);
  if (text.ok) return { ok: true, value: { attachment: { name, text: text.value } } };
  return { ok: true, value: decodeAs({ name }, bytes, await guessCodePage(bytes)) };
}

export function decodeAs(
  file: Omit<TextAttachment, 'text'>,
  bytes: Uint8Array,
  encoding: string,
): DraftAttachment {
  return {
    attachment: { ...file, text: new TextDecoder(encoding).decode(bytes) },
    guess: { encoding, bytes },
  };
}

/** Model servers read PNG and JPEG. Any other image is redrawn as a PNG. */
async function readImage(file: File, bytes: Uint8Array): Promise<Blob | undefined> {
  const bitmap = await createImageBitmap(file).catch(() => undefined);
  if (!bitmap) return undefined;
  if (bytes[0] === 0x89) return file.slice(0, undefined, 'image/png');
  if (bytes[0] === 0xff && bytes[1] === 0xd8) return file.slice(0, undefined, 'image/jpeg');
  const canvas = new OffscreenCanvas(bitmap.width, bitmap.height);
  canvas.getContext('2d')?.drawImage(bitmap, 0, 0);
  return canvas.convertToBlob();
}

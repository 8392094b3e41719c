import { unzipSync } from 'fflate';
import type { TextAttachment } from '../../agent';
import { describeGuess, guessCodePage } from '../../formats/code-pages';
import { errorMessage, InputError } from '../../formats/result';
import { decodeText, isBinary } from '../../formats/text-encoding';
import { DOCUMENT_LIMITS } from '../limits';
import { isTableName, splitExtension } from '../names';

export interface ExtractedFile {
  attachment: TextAttachment;
  /** What the user should know, such as which pages have no text. */
  notes: string[];
  /** The code page that was guessed, for a table that is not Unicode. */
  encoding?: string;
}

const startsWith = (bytes: Uint8Array, ...start: number[]): boolean =>
  start.every((byte, at) => bytes[at] === byte);

/**
 * Turns a file into text, going by its content where that is certain and else by its name. A workbook
 * gives one table for each sheet. Throws an `InputError` that names the cause. Each reader is large,
 * and is loaded when it is first needed.
 */
export async function extractFile(
  name: string,
  bytes: Uint8Array<ArrayBuffer>,
): Promise<ExtractedFile[]> {
  if (bytes.length === 0) throw new InputError('It is empty.');
  const files = await extractByKind(name, bytes);
  if (files.some(({ attachment }) => attachment.text.length > DOCUMENT_LIMITS.bytes))
    throw new InputError(`Its text is over the limit of ${DOCUMENT_LIMITS.bytes / 1e6} MB.`);
  if (!files.some(({ attachment }) => /\S/.test(attachment.text)))
    throw new InputError('It has no text.');
  return files;
}

async function extractByKind(
  name: string,
  bytes: Uint8Array<ArrayBuffer>,
): Promise<ExtractedFile[]> {
  const asDocument = (text: string, notes: string[] = []): ExtractedFile[] => [
    { attachment: { name, text, kind: 'document' }, notes },
  ];
  if (startsWith(bytes, 0x25, 0x50, 0x44, 0x46, 0x2d) || /\.pdf$/i.test(name)) {
    const { text, notes } = await (await import('./pdf')).extractPdf(bytes);
    return asDocument(text, notes);
  }
  // Both the old Office formats and an encrypted new one are in this container.
  if (startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0))
    throw new InputError(
      'It is protected by a password, or is in an old Office format. Save a copy as DOCX or XLSX, without a password.',
    );
  if (startsWith(bytes, 0x50, 0x4b, 3, 4)) {
    const parts = listParts(bytes);
    if (parts.includes('word/document.xml'))
      return asDocument(await (await import('./word')).extractWord(bytes));
    if (!parts.includes('xl/workbook.xml'))
      throw new InputError('It is a ZIP archive, and neither a Word document nor a workbook.');
    const [stem, extension] = splitExtension(name);
    return (await import('./workbook'))
      .extractWorkbook(bytes)
      .map(({ sheet, text, notes }, index) => ({
        attachment: {
          name: index === 0 ? name : `${stem}_${sheet}${extension}`,
          text,
          kind: 'table',
        },
        notes,
      }));
  }
  if (/\.(docx|xlsx)$/i.test(name))
    throw new InputError('It is damaged, or is not the kind of file that its name says.');
  if (isBinary(bytes))
    throw new InputError('It is not text, a PDF, a Word document or a workbook.');

  const decoded = decodeText(bytes);
  const encoding = decoded.ok ? undefined : await guessCodePage(bytes);
  const text = decoded.ok ? decoded.value : new TextDecoder(encoding).decode(bytes);
  if (isTableName(name))
    return [{ attachment: { name, text, kind: 'table' }, notes: [], encoding }];
  const notes = encoding ? [describeGuess(encoding)] : [];
  return asDocument(
    /\.x?html?$/i.test(name) ? (await import('./html')).extractHtml(text) : text,
    notes,
  );
}

/** Nothing is unpacked, so a small file that would fill the memory is refused at once. */
function listParts(zip: Uint8Array): string[] {
  const names: string[] = [];
  let size = 0;
  try {
    unzipSync(zip, {
      filter({ name, originalSize }) {
        names.push(name);
        size += originalSize;
        return false;
      },
    });
  } catch (error) {
    throw new InputError(`It is damaged: ${errorMessage(error)}.`);
  }
  if (size > DOCUMENT_LIMITS.unpackedBytes)
    throw new InputError(
      `It unpacks to over the limit of ${DOCUMENT_LIMITS.unpackedBytes / 1e6} MB.`,
    );
  return names;
}

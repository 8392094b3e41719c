import { IMAGE_TYPES, MAX_ATTACHMENT_BYTES, type Attachment } from '../agent';
import { blobToBase64 } from '../formats/base64';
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
}

/** The code pages that a browser can read and people still have. */
export const CODE_PAGES = [
  'windows-1252',
  'windows-1250',
  'windows-1251',
  'windows-1253',
  'windows-1254',
  'windows-1255',
  'windows-1256',
  'windows-1257',
  'windows-874',
  'iso-8859-2',
  'iso-8859-5',
  'iso-8859-7',
  'koi8-r',
  'macintosh',
  'shift_jis',
  'euc-jp',
  'euc-kr',
  'gb18030',
  'big5',
];

const DETECTION_BYTES = 65_536;

/** Reads a file as an image or as text, by its content rather than its name. */
export async function readAttachment(file: File): Promise<Result<DraftAttachment>> {
  const { name } = file;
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
  return { ok: true, value: decodeAs(name, bytes, await guessCodePage(bytes)) };
}

export function decodeAs(name: string, bytes: Uint8Array, encoding: string): DraftAttachment {
  return {
    attachment: { name, text: new TextDecoder(encoding).decode(bytes) },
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

async function guessCodePage(bytes: Uint8Array): Promise<string> {
  // UTF-8 with a few damaged bytes is still UTF-8. A code page hardly ever forms a valid sequence.
  const lenient = new TextDecoder().decode(bytes);
  const countMatches = (pattern: RegExp): number => lenient.match(pattern)?.length ?? 0;
  if (countMatches(/[^\0-\x7f\uFFFD]/g) > countMatches(/\uFFFD/g) * 3) return 'utf-8';

  const { analyse } = await import('chardet');
  // The sample starts at the first line that is not ASCII, since only such lines tell code pages apart.
  const firstNonAscii = bytes.findIndex((byte) => byte > 0x7f);
  const lineStart = bytes.lastIndexOf(0x0a, firstNonAscii);
  const start = Math.max(0, Math.min(lineStart, bytes.length - DETECTION_BYTES));
  const names = analyse(bytes.subarray(start, start + DETECTION_BYTES)).map(({ name }) =>
    name
      .toLowerCase()
      .replace(/^iso-8859-1$/, 'windows-1252')
      .replace(/^iso-8859-9$/, 'windows-1254'),
  );
  return names.find((name) => CODE_PAGES.includes(name)) ?? 'windows-1252';
}

import { MAX_ATTACHMENT_BYTES, type Attachment } from '../../agent';
import { fromBinary, sizeOfBase64, toBase64 } from '../../formats/base64';
import type { Result } from '../../formats/result';
import { findQuotaError } from '../../tools/folder';
import type { SharedFile } from '../paddock/bundle';
import type { MessagePart } from './foreign';

type Enclosure = Extract<MessagePart, { kind: 'document' | 'image' | 'unread' }>;

const SIGNATURES = [
  ['image/png', 'png', [0x89, 0x50, 0x4e, 0x47]],
  ['image/jpeg', 'jpg', [0xff, 0xd8, 0xff]],
] as const;

const TOO_LARGE = `over ${MAX_ATTACHMENT_BYTES / 1e6} MB`;
const without = (what: string): Result<never> => ({ ok: false, message: what });

/** What a conversation brings besides its text: the files that are kept, and all that is left out. */
export class ImportedAttachments {
  readonly files: SharedFile[] = [];
  readonly #sizes: { name: string; size: number }[] = [];
  readonly #leftOut = new Map<string, number>();

  leaveOut(what: string): void {
    this.#leftOut.set(what, (this.#leftOut.get(what) ?? 0) + 1);
  }

  get leftOut(): string[] {
    return [...this.#leftOut].map(([what, times]) =>
      times > 1 ? `${what} (${times} times)` : what,
    );
  }

  attach(piece: Enclosure): Attachment | undefined {
    const read = attachmentOf(piece);
    if (!read.ok) this.leaveOut(read.message);
    return read.ok ? read.value : undefined;
  }

  /** Only a user's message has attachments, so what came with any other goes in the chat's folder. */
  addToFolder(piece: Enclosure): void {
    const attachment = this.attach(piece);
    if (!attachment) return;
    const isText = 'text' in attachment;
    const data = isText ? toBase64(new TextEncoder().encode(attachment.text)) : attachment.data;
    const extension = SIGNATURES.find(([type]) => !isText && type === attachment.mediaType)?.[1];
    const name = `${isText ? 'file' : 'image'}-${this.files.length + 1}.${extension ?? 'txt'}`;
    const sized = { name, size: sizeOfBase64(data) ?? 0 };
    if (findQuotaError([...this.#sizes, sized]))
      return this.leaveOut("a file that does not fit in the chat's folder");
    this.#sizes.push(sized);
    this.files.push({ name, data });
  }
}

function attachmentOf(piece: Enclosure): Result<Attachment> {
  if (piece.kind === 'unread') return without(piece.what);
  if (piece.kind === 'image') return imageOf(piece.name, piece.source);
  return piece.text.length > MAX_ATTACHMENT_BYTES
    ? without(`a file ${TOO_LARGE}`)
    : { ok: true, value: { name: piece.name || 'file.txt', text: piece.text } };
}

function imageOf(name: string, source: Uint8Array | string): Result<Attachment> {
  if (source.length === 0) return without('an image that is not in the export');
  if (typeof source === 'string' && /^(?!data:)\w+:/.test(source))
    return without('an image on the web');
  let start: Uint8Array, size: number, data: () => string;
  if (typeof source === 'string') {
    const binary = binaryOf(source.replace(/^data:[^,]*,/, ''));
    [start, size, data] = [fromBinary(binary.slice(0, 4)), binary.length, () => btoa(binary)];
  } else [start, size, data] = [source, source.length, () => toBase64(source)];

  const found = SIGNATURES.find(([, , bytes]) => bytes.every((byte, at) => start[at] === byte));
  if (!found) return without('an image that is neither PNG nor JPEG');
  if (size > MAX_ATTACHMENT_BYTES) return without(`an image ${TOO_LARGE}`);
  const [mediaType, extension] = found;
  return { ok: true, value: { name: name || `image.${extension}`, mediaType, data: data() } };
}

function binaryOf(base64: string): string {
  try {
    return atob(base64);
  } catch {
    return '';
  }
}

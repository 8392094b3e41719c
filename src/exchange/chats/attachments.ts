import { MAX_ATTACHMENT_BYTES, type Attachment } from '../../agent';
import { fromBinary, sizeOfBase64, toBase64 } from '../../formats/base64';
import type { Result } from '../../formats/result';
import { findQuotaError } from '../../tools/folder';
import type { SharedFile } from '../paddock/bundle';
import type { MessagePart } from './foreign';

type AttachmentPart = Extract<MessagePart, { kind: 'document' | 'image' | 'unread' }>;

const SIGNATURES = [
  ['image/png', 'png', [0x89, 0x50, 0x4e, 0x47]],
  ['image/jpeg', 'jpg', [0xff, 0xd8, 0xff]],
] as const;

const TOO_LARGE = `over ${MAX_ATTACHMENT_BYTES / 1e6} MB`;
const leftOutAs = (what: string): Result<never> => ({ ok: false, message: what });

/** Collects an imported conversation's files, and a description of everything that is left out. */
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

  attach(part: AttachmentPart): Attachment | undefined {
    const read = toAttachment(part);
    if (!read.ok) this.leaveOut(read.message);
    return read.ok ? read.value : undefined;
  }

  /** Only a user's message has attachments, so a file from any other message goes in the chat's folder. */
  addToFolder(part: AttachmentPart): void {
    const attachment = this.attach(part);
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

function toAttachment(part: AttachmentPart): Result<Attachment> {
  if (part.kind === 'unread') return leftOutAs(part.what);
  if (part.kind === 'image') return toImageAttachment(part.name, part.source);
  return part.text.length > MAX_ATTACHMENT_BYTES
    ? leftOutAs(`a file ${TOO_LARGE}`)
    : { ok: true, value: { name: part.name || 'file.txt', text: part.text } };
}

function toImageAttachment(name: string, source: Uint8Array | string): Result<Attachment> {
  if (source.length === 0) return leftOutAs('an image that is not in the export');
  if (typeof source === 'string' && /^(?!data:)\w+:/.test(source))
    return leftOutAs('an image on the web');
  const binary =
    typeof source === 'string' ? decodeBase64OrEmpty(source.replace(/^data:[^,]*,/, '')) : source;
  const start = typeof binary === 'string' ? fromBinary(binary.slice(0, 4)) : binary;

  const found = SIGNATURES.find(([, , bytes]) =>
    bytes.every((byte, index) => start[index] === byte),
  );
  if (!found) return leftOutAs('an image that is neither PNG nor JPEG');
  if (binary.length > MAX_ATTACHMENT_BYTES) return leftOutAs(`an image ${TOO_LARGE}`);
  const [mediaType, extension] = found;
  const data = typeof binary === 'string' ? btoa(binary) : toBase64(binary);
  return { ok: true, value: { name: name || `image.${extension}`, mediaType, data } };
}

function decodeBase64OrEmpty(base64: string): string {
  try {
    return atob(base64);
  } catch {
    return '';
  }
}

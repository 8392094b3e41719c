import type { Result } from '../../formats/result';
import type { Settings } from './settings';

/** A conversation without its messages: small enough that thousands can be listed. */
export interface Conversation {
  id: string;
  title: string;
  createdAt: number;
  updatedAt: number;
  /** The id of the last message of the branch that is shown. */
  leaf: string | null;
  settings: Settings;
}

export const UNTITLED = 'Untitled';

const MAX_MESSAGE_BYTES = 4_000_000;
const TITLE_LENGTH = 60;

/** Refuses a text that is too large to be a message. */
export function checkMessageSize(text: string): Result<string> {
  // UTF-8 takes at most three bytes for each UTF-16 unit.
  const bytes = text.length * 3 > MAX_MESSAGE_BYTES ? new TextEncoder().encode(text).length : 0;
  if (bytes <= MAX_MESSAGE_BYTES) return { ok: true, value: text };
  const size = Math.ceil(bytes / 100_000) / 10;
  return { ok: false, message: `A message may be 4 MB at most, and this one is ${size} MB.` };
}

/** A conversation's title, made from the start of its first message. */
export function makeTitle(text: string): string {
  const words = text.trimStart().slice(0, TITLE_LENGTH * 4);
  const characters = Array.from(words.replace(/\s+/g, ' ').trim());
  const ellipsis = characters.length > TITLE_LENGTH ? '…' : '';
  return characters.slice(0, TITLE_LENGTH).join('').trimEnd() + ellipsis || UNTITLED;
}

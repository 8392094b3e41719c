// Exports differ from one release to the next, so a value of the wrong type counts as absent.
import type { Ending, Usage } from '../../agent';
import {
  isJsonObject,
  MAX_INNER_NESTING,
  nestsTooDeeply,
  type Json,
  type JsonObject,
} from '../../formats/json';
import type { MessagePart } from './foreign';

type Value = Json | undefined;

const MAX_TIME = 8.64e15;
/** As milliseconds this is in 1973, and as seconds it is three thousand years away. */
const MIN_MILLISECONDS = 1e11;

export const asObject = (value: Value): JsonObject => (isJsonObject(value) ? value : {});

export const asList = (value: Value): Json[] => (Array.isArray(value) ? value : []);

export const asObjects = (value: Value): JsonObject[] => asList(value).filter(isJsonObject);

/** Returns the first value that is a non-empty string. */
export const firstText = (...values: Value[]): string =>
  values.find((value): value is string => typeof value === 'string' && value !== '') ?? '';

export const asId = (value: Value): string =>
  typeof value === 'number' ? String(value) : firstText(value);

export const asParentId = (value: Value): string | null | undefined =>
  value === undefined ? undefined : asId(value) || null;

export const isShallow = (value: Value): boolean => !nestsTooDeeply(value, MAX_INNER_NESTING);

/** Returns a string unchanged, and any other value as JSON. */
export function stringify(value: Value): string {
  if (typeof value === 'string') return value;
  if (value === undefined || value === null) return '';
  return isShallow(value) ? JSON.stringify(value) : '[Nested too deeply to be kept.]';
}

/** Returns milliseconds since 1970, given milliseconds, seconds or an ISO date. */
export function parseTime(value: Value): number | undefined {
  const number = typeof value === 'number' ? value : Number(firstText(value));
  const time = Number.isNaN(number)
    ? Date.parse(firstText(value))
    : Math.round(number < MIN_MILLISECONDS ? number * 1000 : number);
  return time > 0 && time <= MAX_TIME ? time : undefined;
}

export function readUsage(figures: { [Name in keyof Usage]: Value }): Usage | undefined {
  const known = Object.entries(figures).filter(
    ([, figure]) => typeof figure === 'number' && figure > 0 && Number.isFinite(figure),
  );
  return known.length > 0 ? Object.fromEntries(known) : undefined;
}

export function buildEnding(isUnfinished: boolean, error = ''): Ending | undefined {
  if (error) return { kind: 'failed', failure: { kind: 'incomplete', message: error } };
  return isUnfinished ? { kind: 'stopped' } : undefined;
}

export const textPart = (value: Value): MessagePart => ({ kind: 'text', text: stringify(value) });

export const thinkingPart = (...values: Value[]): MessagePart => ({
  kind: 'thinking',
  text: firstText(...values),
});

export function unknownPart(type: Value): MessagePart {
  return {
    kind: 'unread',
    what: `content of the type ${firstText(type).slice(0, 40) || 'unknown'}`,
  };
}

/** A file that came with a message. Without its text, it can only be named. */
export function documentPart(name: string, text: string): MessagePart {
  return text
    ? { kind: 'document', name, text }
    : { kind: 'unread', what: `the file ${name.slice(0, 100) || 'without a name'}` };
}

/** Splits a text into plain parts and marked blocks. A block that is never closed runs to the end. */
export function splitBlocks(
  text: string,
  opener: RegExp,
  findCloser: (opened: string) => string,
  read: (opened: string, inside: string) => MessagePart[],
): MessagePart[] {
  const parts: MessagePart[] = [];
  const openers = new RegExp(opener, 'g');
  let from = 0;
  for (let match = openers.exec(text); match; match = openers.exec(text)) {
    const closer = findCloser(match[0]);
    const found = text.indexOf(closer, openers.lastIndex);
    const end = found < 0 ? text.length : found;
    parts.push(
      textPart(text.slice(from, match.index).trim()),
      ...read(match[0], text.slice(openers.lastIndex, end)),
    );
    from = end + closer.length;
    openers.lastIndex = from;
  }
  return from === 0 ? [textPart(text)] : [...parts, textPart(text.slice(from).trim())];
}

/** A Markdown link, or nothing if the address is not on the web. */
export function toLink(title: Value, url: Value): string {
  const address = firstText(url);
  if (!/^https?:\/\/\S+$/.test(address)) return '';
  const text = firstText(title, address).replace(/[[\]\\]/g, '\\$&');
  return `[${text}](${address.replaceAll('(', '%28').replaceAll(')', '%29')})`;
}

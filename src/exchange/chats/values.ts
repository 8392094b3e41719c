// Exports differ from one release to the next, so a value of the wrong type counts as absent.
import type { Ending, Usage } from '../../agent';
import {
  isJsonObject,
  MAX_INNER_NESTING,
  nestsTooDeeply,
  type Json,
  type JsonObject,
} from '../../formats/json';
import type { Piece } from './foreign';

type Value = Json | undefined;

const LAST_MOMENT = 8.64e15;
/** As milliseconds this is in 1973, and as seconds it is three thousand years away. */
const LEAST_MILLISECONDS = 1e11;

export const objectOf = (value: Value): JsonObject => (isJsonObject(value) ? value : {});

export const listOf = (value: Value): Json[] => (Array.isArray(value) ? value : []);

export const objectsIn = (value: Value): JsonObject[] => listOf(value).filter(isJsonObject);

/** The first that is a text with something in it. */
export const textOf = (...values: Value[]): string =>
  values.find((value): value is string => typeof value === 'string' && value !== '') ?? '';

export const idOf = (value: Value): string =>
  typeof value === 'number' ? String(value) : textOf(value);

export const parentOf = (value: Value): string | null | undefined =>
  value === undefined ? undefined : idOf(value) || null;

export const isShallow = (value: Value): boolean => !nestsTooDeeply(value, MAX_INNER_NESTING);

/** A text as it is, and any other value as JSON. */
export function written(value: Value): string {
  if (typeof value === 'string') return value;
  if (value === undefined || value === null) return '';
  return isShallow(value) ? JSON.stringify(value) : '[Nested too deeply to be kept.]';
}

/** Milliseconds since 1970, from those, from seconds or from an ISO date. */
export function timeOf(value: Value): number | undefined {
  const number = typeof value === 'number' ? value : Number(textOf(value));
  const time = Number.isNaN(number)
    ? Date.parse(textOf(value))
    : Math.round(number < LEAST_MILLISECONDS ? number * 1000 : number);
  return time > 0 && time <= LAST_MOMENT ? time : undefined;
}

export function usageOf(figures: { [Name in keyof Usage]: Value }): Usage | undefined {
  const known = Object.entries(figures).filter(
    ([, figure]) => typeof figure === 'number' && figure > 0 && Number.isFinite(figure),
  );
  return known.length > 0 ? Object.fromEntries(known) : undefined;
}

export function endingFor(isUnfinished: boolean, error = ''): Ending | undefined {
  if (error) return { kind: 'failed', failure: { kind: 'incomplete', message: error } };
  return isUnfinished ? { kind: 'stopped' } : undefined;
}

export const said = (value: Value): Piece => ({ kind: 'text', text: written(value) });

export const thought = (...values: Value[]): Piece => ({
  kind: 'thinking',
  text: textOf(...values),
});

export function unknownPart(type: Value): Piece {
  return { kind: 'unread', what: `content of the type ${textOf(type).slice(0, 40) || 'unknown'}` };
}

/** A file that came with a message. Without its text, it can only be named. */
export function documentOf(name: string, text: string): Piece {
  return text
    ? { kind: 'document', name, text }
    : { kind: 'unread', what: `the file ${name.slice(0, 100) || 'without a name'}` };
}

/** Reads a text in which blocks stand between marks. A block that is never closed runs to the end. */
export function withBlocks(
  text: string,
  opener: RegExp,
  closerOf: (opened: string) => string,
  read: (opened: string, inside: string) => Piece[],
): Piece[] {
  const pieces: Piece[] = [];
  const openers = new RegExp(opener, 'g');
  let from = 0;
  for (let match; (match = openers.exec(text));) {
    const closer = closerOf(match[0]);
    const found = text.indexOf(closer, openers.lastIndex);
    const end = found < 0 ? text.length : found;
    pieces.push(
      said(text.slice(from, match.index).trim()),
      ...read(match[0], text.slice(openers.lastIndex, end)),
    );
    openers.lastIndex = from = end + closer.length;
  }
  return from === 0 ? [said(text)] : [...pieces, said(text.slice(from).trim())];
}

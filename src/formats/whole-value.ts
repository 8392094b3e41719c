/** Finds a value in a text, where it stands by itself and is not part of a longer word, address or number. */
import { isJsonObject, parseJson, type Json } from './json';

const WORD = String.raw`[\p{L}\p{N}\p{M}\p{Cf}_@]`;
/** The punctuation that holds the parts of an address, a path, a date or a number together. */
const JOINER = String.raw`[-−.+/\\:=?&#%~'’!]`;
/** These scripts put no space between a value and the next word or particle. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Hangul}ー]/u;
const EACH_UNSPACED = new RegExp(UNSPACED, 'gu');

const JOINED_BEFORE = new RegExp(String.raw`(${WORD}${JOINER}*|[/\\.~])$`, 'u');
const JOINED_AFTER = new RegExp(`^${JOINER}*${WORD}`, 'u');
/** As in `to:ann@a.example` and `id=7`. */
const LABEL_BEFORE = /(^|[\s"(,;\0])[\p{L}_]+[:=]$/u;
const POSSESSIVE_AFTER = /^['’]s(\s|$)/;

/** How much of the text on each side of a match is looked at. */
const CONTEXT_LENGTH = 40;
/** A longer value is compared exactly, because an engine may refuse so large a pattern. */
const MAX_PATTERN_LENGTH = 300;

export interface ValueSearch {
  /** The index at which a text has the value as a whole, or -1. */
  indexIn(text: string): number;
  /** Whether a text has the value at all, if only inside a longer one. */
  occursIn(text: string): boolean;
}

/** Upper and lower case count as the same, except in a value with a slash, because paths tell them apart. */
export function createValueSearch(given: string): ValueSearch {
  const value = given.trim();
  if (!/[\p{L}\p{N}]/u.test(value)) return { indexIn: () => -1, occursIn: () => false };
  // Without the `u` flag, no look-alike such as the Kelvin sign counts as an ASCII letter.
  const pattern =
    value.includes('/') || value.length > MAX_PATTERN_LENGTH
      ? undefined
      : new RegExp(escapeRegExp(value), 'gi');

  function findFrom(text: string, from: number): number {
    if (!pattern) return text.indexOf(value, from);
    pattern.lastIndex = from;
    return pattern.exec(text)?.index ?? -1;
  }

  function indexIn(text: string): number {
    let index = findFrom(text, 0);
    while (index >= 0 && !isWhole(text, index, index + value.length))
      index = findFrom(text, index + 1);
    return index;
  }

  return { indexIn, occursIn: (text) => findFrom(text, 0) >= 0 };
}

export function escapeRegExp(text: string): string {
  return text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
}

export function hasWholeValue(value: string, text: string): boolean {
  return createValueSearch(value).indexIn(text) >= 0;
}

function isWhole(text: string, start: number, end: number): boolean {
  // A short value occurs inside very many words, so the commonest case is ruled out first.
  if (/\w/.test(text.charAt(start - 1) + text.charAt(end))) return false;
  const value = text.slice(start, end);
  const before = text.slice(Math.max(0, start - CONTEXT_LENGTH), start);
  const after = text.slice(end, end + CONTEXT_LENGTH);
  const spacedBefore = before.replace(EACH_UNSPACED, ' ');
  const spacedAfter = after.replace(EACH_UNSPACED, ' ');
  return (
    (!JOINED_BEFORE.test(spacedBefore) || LABEL_BEFORE.test(spacedBefore)) &&
    (!JOINED_AFTER.test(spacedAfter) || POSSESSIVE_AFTER.test(spacedAfter)) &&
    !continuesNumber(before, value, after) &&
    !splitsUnspacedWord(before, value + after) &&
    !splitsUnspacedWord(before + value, after)
  );
}

/** Whether a match is only a part of a number that has a sign, a decimal comma or groups of digits. */
function continuesNumber(before: string, value: string, after: string): boolean {
  return (
    (/^\d/.test(value) && /(\d,|(^|[^-])[-−+])$/.test(before)) ||
    (/^\d{3}/.test(value) && /\d[ \u00a0\u202f]$/.test(before)) ||
    (/\d$/.test(value) && /^(,\d|[ \u00a0\u202f]\d{3})/.test(after))
  );
}

function splitsUnspacedWord(left: string, right: string): boolean {
  if (!UNSPACED.test(left.at(-1) ?? '') || !UNSPACED.test(right.charAt(0))) return false;
  const words = new Intl.Segmenter(undefined, { granularity: 'word' }).segment(left + right);
  return words.containing(left.length)?.index !== left.length;
}

/** Every key, string, number and boolean inside a value, as text. */
export function listTexts(value: Json): string[] {
  if (Array.isArray(value)) return value.flatMap(listTexts);
  if (isJsonObject(value))
    return Object.entries(value).flatMap(([key, child]) => [key, ...listTexts(child)]);
  return value === null ? [] : [String(value)];
}

/**
 * Prepares a tool's result for a search. In JSON, an escape such as `\n` would join two words, and
 * `[1,200]` would read as one number, so the texts inside are listed with a NUL between them.
 */
export function toSearchableText(result: string): string {
  const value = /^\s*["[{]/.test(result) ? parseJson(result) : undefined;
  return value === undefined ? result : listTexts(value).join('\0');
}

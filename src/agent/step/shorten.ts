import { isJsonObject, parseJson, type Json } from '../../formats/json';
import { rankIndexes, scoreByKeywords } from '../../formats/keywords';

/** An object with less room than this for each key is treated as a list, and loses whole entries. */
const MIN_CHARS_PER_KEY = 40;
/** In a text, at most this share of the room goes to matching lines from beyond the cut. */
const MATCHING_LINES_SHARE = 0.4;

const CUT_MARK = /\n\[Cut: [^\n]*?(\d+) characters[^\n]*\]$/;

export interface ShortenOptions {
  /** The most characters to keep. The mark that is added does not count. */
  limit: number;
  /** The parts of the result that share rare words with this text are kept first. */
  query: string;
  /** If some items of a list match the query, the others are left out even if there is room. */
  onlyMatches?: boolean;
}

/** Whether a text ends with the mark that `shortenResult` adds. */
export function isShortened(content: string): boolean {
  return content.endsWith(']') && CUT_MARK.test(content.slice(-300));
}

/**
 * Shortens a tool's result for the model, and marks it. JSON stays valid JSON: lists lose items and
 * long strings lose their ends. Other text keeps its start, and later lines that match the query.
 */
export function shortenResult(marked: string, options: ShortenOptions): string {
  const earlierMark = isShortened(marked) ? CUT_MARK.exec(marked) : null;
  const content = earlierMark ? marked.slice(0, earlierMark.index) : marked;
  if (content.length <= options.limit) return marked;
  const fullLength = earlierMark?.[1] ?? content.length;

  const value = /^\s*[[{]/.test(content) ? parseJson(content) : undefined;
  if (value !== undefined) {
    const json = JSON.stringify(shrink(value, options.limit, options));
    return `${json}\n[Cut: items were left out or shortened. The whole result has ${fullLength} characters.]`;
  }
  const matching = findMatchingLines(content, options);
  const start = cutText(content, options.limit - matching.length);
  return matching
    ? `${start}\n…\n${matching}\n[Cut: these are the start, and later lines that match the request, of ${fullLength} characters.]`
    : `${start}\n[Cut: these are the first ${start.length} of ${fullLength} characters.]`;
}

/** The start of a text, without half of a surrogate pair at the end. */
function cutText(text: string, length: number): string {
  return text.slice(0, Math.max(0, length)).replace(/[\ud800-\udbff]$/, '');
}

function findMatchingLines(text: string, { limit, query }: ShortenOptions): string {
  const room = limit * MATCHING_LINES_SHARE;
  const lines = text
    .slice(limit - room)
    .split('\n')
    .slice(1);
  const scores = scoreByKeywords(lines, query);
  const matching = rankIndexes(scores).filter((index) => scores[index]);
  return takeWhileRoom(matching, (index) => (lines[index]?.length ?? 0) + 1, room)
    .map((index) => lines[index])
    .join('\n');
}

/** Takes indexes from the start of `ranked` while they fit, and returns them in ascending order. */
function takeWhileRoom(
  ranked: number[],
  sizeOf: (index: number) => number,
  room: number,
): number[] {
  const taken: number[] = [];
  let used = 0;
  for (const index of ranked) {
    used += sizeOf(index);
    if (used > room) break;
    taken.push(index);
  }
  return taken.sort((a, b) => a - b);
}

const jsonLength = (value: Json): number => JSON.stringify(value).length;

function shrink(value: Json, room: number, options: ShortenOptions): Json {
  if (jsonLength(value) <= room) return value;
  if (typeof value === 'string') return shrinkString(value, room);
  if (Array.isArray(value)) return shrinkList(value, room, options);
  if (!isJsonObject(value)) return value;

  const entries = Object.entries(value);
  if (entries.length > 1 && room / entries.length < MIN_CHARS_PER_KEY) {
    const kept = shrinkList(
      entries.map(([key, child]) => ({ [key]: child })),
      room,
      options,
    );
    return Object.fromEntries(kept.filter(isJsonObject).flatMap((entry) => Object.entries(entry)));
  }
  // Small fields go first and stay whole. The large ones share the room that is left.
  const shrunk = new Map<string, Json>();
  let left = room - 2;
  for (const [key, child] of entries.toSorted(([, a], [, b]) => jsonLength(a) - jsonLength(b))) {
    const overhead = jsonLength(key) + 2;
    const kept = shrink(child, left / (entries.length - shrunk.size) - overhead, options);
    shrunk.set(key, kept);
    left -= overhead + jsonLength(kept);
  }
  return Object.fromEntries(entries.map(([key]) => [key, shrunk.get(key) ?? null]));
}

function shrinkString(text: string, room: number): string {
  // Escapes make the JSON longer than the text, so the start is cut again in that proportion.
  const start = cutText(text, room - 3);
  return `${cutText(start, Math.floor((start.length * (room - 3)) / jsonLength(start)))}…`;
}

function shrinkList(items: Json[], room: number, options: ShortenOptions): Json[] {
  const texts = items.map((item) => JSON.stringify(item));
  const scores = scoreByKeywords(texts, options.query);
  const ranked = rankIndexes(scores);
  const [best = 0] = ranked;
  const topScore = scores[best] ?? 0;
  const candidates =
    options.onlyMatches && topScore > 0
      ? ranked.filter((index) => (scores[index] ?? 0) >= topScore / 3)
      : ranked;
  const kept = takeWhileRoom(candidates, (index) => (texts[index]?.length ?? 0) + 1, room - 2);
  return kept.length > 0
    ? kept.map((index) => items[index] ?? null)
    : items.slice(best, best + 1).map((item) => shrink(item, room - 2, options));
}

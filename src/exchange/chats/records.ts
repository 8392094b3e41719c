import { isJsonObject, type Json, type JsonObject } from '../../formats/json';
import { errorMessage, type Result } from '../../formats/result';
import { isMessage } from './plain';
import { asObject } from './values';

/** An element of a list, or a line of JSON Lines. */
export type JsonEntry = Result<Json> & {
  /** As the user would look for it: "Line 3". */
  location: string;
  /** The share of the text that has been read. */
  done: number;
};

function parse(text: string): Result<Json> {
  try {
    return { ok: true, value: JSON.parse(text) as Json };
  } catch (error) {
    return { ok: false, message: `It is not valid JSON: ${errorMessage(error)}` };
  }
}

/**
 * Parses a text entry by entry, so that a damaged one fails alone and a large export is never in
 * memory as a whole. Nesting has no limit, as LibreChat nests each reply in its prompt.
 */
export function* parseEntries(text: string): Generator<JsonEntry, void> {
  const start = text.search(/\S/);
  if (isLines(text)) yield* linesIn(text);
  else if (text[start] === '[') yield* elementsIn(text, start + 1);
  else yield { ...parse(text), location: 'The file', done: 1 };
}

/** A line is a whole value, or looks like one and is followed by one. */
function isLines(text: string): boolean {
  const [first = '', second] = text.trim().split(/[\r\n]\s*/, 2);
  return !!second && (parse(first).ok || (/^\{.*\}\s*$/.test(first) && parse(second).ok));
}

function* linesIn(text: string): Generator<JsonEntry, void> {
  let number = 0;
  for (const { 1: line = '', index } of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    number++;
    // Files that were joined end to end keep their byte-order marks, which `trim` removes.
    if (line.trim())
      yield { ...parse(line.trim()), location: `Line ${number}`, done: index / text.length };
  }
}

function* elementsIn(text: string, start: number): Generator<JsonEntry, void> {
  const marks = /["[\]{},]/g;
  let [from, depth, number] = [start, 0, 0];
  const upTo = (end: number): JsonEntry => ({
    ...parse(text.slice(from, end)),
    location: `Entry ${++number}`,
    done: end / text.length,
  });
  for (marks.lastIndex = start; marks.test(text);) {
    const at = marks.lastIndex - 1;
    const mark = text[at];
    if (mark === '"') marks.lastIndex = endOfString(text, at) + 1;
    else if (mark === '[' || mark === '{') depth++;
    else if (depth > 0) depth -= mark === ',' ? 0 : 1;
    else if (mark !== '}') {
      if (/\S/.test(text.slice(from, at))) yield upTo(at);
      from = at + 1;
      if (mark === ',') continue;
      if (/\S/.test(text.slice(from)))
        yield {
          ok: false,
          message: 'It is not valid JSON.',
          location: 'What follows the list',
          done: 1,
        };
      return;
    }
  }
  const last = upTo(text.length);
  if (last.ok) yield last;
  const location = last.ok ? 'The rest' : `${last.location}, with any after it,`;
  yield { ok: false, message: 'The file is cut short or damaged there.', location, done: 1 };
}

function endOfString(text: string, opening: number): number {
  for (let at = text.indexOf('"', opening + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let before = at - 1;
    while (text[before] === '\\') before--;
    if ((at - before) % 2 === 1) return at;
  }
  return text.length;
}

/** Gives one entry for each conversation: it gathers those that are spread out, and opens wrappers. */
export function* groupIntoConversations(entries: Iterable<JsonEntry>): Generator<JsonEntry, void> {
  let group: (JsonEntry & { ok: true; value: { conv?: JsonObject; messages: Json[] } }) | undefined;
  for (const entry of entries) {
    const value = entry.ok ? entry.value : null;
    const { type, message, conversations } = asObject(value);
    const conv = group?.value.conv;
    const convId = asObject(message).convId ?? conv?.id ?? null;

    if (type === 'session') {
      if (group) yield group;
      group = { ...entry, ok: true, value: { conv: asObject(value), messages: [] } };
    } else if ((conv || type === 'message') && isJsonObject(message)) {
      // The line that began its conversation may have been damaged.
      if (!group || !conv || (conv.id && convId !== conv.id && !message.parent)) {
        if (group) yield group;
        group = { ...entry, ok: true, value: { conv: { id: convId }, messages: [] } };
      }
      group.value.messages.push(message);
    } else if (isMessage(value) && !conv) {
      group ??= { ...entry, ok: true, value: { messages: [] } };
      group.value.messages.push(value);
    } else if (Array.isArray(value)) {
      yield { ...entry, ok: true, value: { messages: value } };
    } else if (Array.isArray(conversations) && conversations.some((one) => asObject(one).mapping)) {
      for (const [index, one] of conversations.entries())
        yield {
          ok: true,
          value: one,
          location: `Entry ${index + 1}`,
          done: index / conversations.length,
        };
    } else if (!conv || typeof type !== 'string') yield entry;
  }
  if (group) yield group;
}

import { isJsonObject, type Json, type JsonObject } from '../../formats/json';
import { errorMessage, type Result } from '../../formats/result';
import { isMessage } from './plain';
import { asList, asObject } from './values';

/** An element of a list, or a line of JSON Lines. */
export type JsonEntry = Result<Json> & {
  /** Where the user can find the entry, such as "Line 3". */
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
  if (isJsonLines(text)) yield* parseLines(text);
  else if (text[start] === '[') yield* parseArrayElements(text, start + 1);
  else yield { ...parse(text), location: 'The file', done: 1 };
}

/**
 * The text is JSON Lines if its first line is a whole value, or looks like one and the second line
 * is one.
 */
function isJsonLines(text: string): boolean {
  const [first = '', second] = text.trim().split(/[\r\n]\s*/, 2);
  return !!second && (parse(first).ok || (/^\{.*\}\s*$/.test(first) && parse(second).ok));
}

export function* parseLines(text: string): Generator<JsonEntry, void> {
  let number = 0;
  for (const { 1: line = '', index } of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    number++;
    // Files that were joined end to end keep their byte-order marks, which `trim` removes.
    if (line.trim())
      yield { ...parse(line.trim()), location: `Line ${number}`, done: index / text.length };
  }
}

/** Splits an array at its top-level commas, by tracking strings and the depth of brackets. */
function* parseArrayElements(text: string, start: number): Generator<JsonEntry, void> {
  const delimiters = /["[\]{},]/g;
  let from = start;
  let depth = 0;
  let number = 0;
  const parseUpTo = (end: number): JsonEntry => ({
    ...parse(text.slice(from, end)),
    location: `Entry ${++number}`,
    done: end / text.length,
  });
  delimiters.lastIndex = start;
  while (delimiters.test(text)) {
    const index = delimiters.lastIndex - 1;
    const delimiter = text[index];
    if (delimiter === '"') delimiters.lastIndex = findClosingQuote(text, index) + 1;
    else if (delimiter === '[' || delimiter === '{') depth++;
    else if (depth > 0) depth -= delimiter === ',' ? 0 : 1;
    else if (delimiter !== '}') {
      if (/\S/.test(text.slice(from, index))) yield parseUpTo(index);
      from = index + 1;
      if (delimiter === ',') continue;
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
  const last = parseUpTo(text.length);
  if (last.ok) yield last;
  const location = last.ok ? 'The rest' : `${last.location}, with any after it,`;
  yield { ok: false, message: 'The file is cut short or damaged there.', location, done: 1 };
}

function findClosingQuote(text: string, opening: number): number {
  for (
    let index = text.indexOf('"', opening + 1);
    index >= 0;
    index = text.indexOf('"', index + 1)
  ) {
    let before = index - 1;
    while (text[before] === '\\') before--;
    if ((index - before) % 2 === 1) return index;
  }
  return text.length;
}

/**
 * Yields one entry per conversation. Messages on separate lines are gathered, as llama.cpp and
 * plain JSON Lines write them, and a wrapper around a list of conversations is opened.
 */
export function* groupIntoConversations(entries: Iterable<JsonEntry>): Generator<JsonEntry, void> {
  let group: (JsonEntry & { ok: true; value: { conv?: JsonObject; messages: Json[] } }) | undefined;
  for (const entry of entries) {
    const value = entry.ok ? entry.value : null;
    const { type, message, thread_id } = asObject(value);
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
      if (group && asObject(group.value.messages[0]).thread_id !== thread_id) {
        yield group;
        group = undefined;
      }
      group ??= { ...entry, ok: true, value: { messages: [] } };
      group.value.messages.push(value);
    } else if (Array.isArray(value)) {
      yield { ...entry, ok: true, value: { messages: value } };
    } else if (!conv || typeof type !== 'string') yield* unwrap(entry);
  }
  if (group) yield group;
}

/** ChatGPT's wrapper has its chats under `conversations`. Page Assist's has them under `chat`, beside other data. */
function* unwrap(entry: JsonEntry): Generator<JsonEntry, void> {
  const wrapper = asObject(entry.ok ? entry.value : null);
  const chats = asList(wrapper.conversations ?? wrapper.chat);
  if (!chats.map(asObject).some(({ mapping, history }) => mapping ?? history)) {
    yield entry;
    return;
  }
  for (const [index, value] of chats.entries())
    yield { ok: true, value, location: `Entry ${index + 1}`, done: index / chats.length };
  for (const [key, value] of Object.entries(wrapper)) {
    if (value !== chats && asList(value).length > 0)
      yield { ok: false, message: 'It holds no chats.', location: `The list "${key}"`, done: 1 };
  }
}

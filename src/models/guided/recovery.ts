/** What can be told from a call that gave nothing, without asking the model. */
import type { ToolSpec } from '../../agent';
import { isJsonObject, parseJson, valueAt, type Json, type JsonObject } from '../../formats/json';
import { sharesKeyword } from '../../formats/keywords';
import { listParameters } from './parameters';
import type { PastCall } from './transcript';

const NOT_FOUND = /\b(not found|no such|no match|no results?|unknown|does not exist)\b/i;
const FILE_NAME = /(?<![\p{L}\d_./-])[\p{L}\d_-]+(?:\.[a-z\d]{1,5})+\b/giu;
const TITLE = /^(mrs?|ms|mx|miss|dr|prof)\.? +/i;

export function readErrorMessage(result: string): string {
  const message = valueAt(parseJson(result), ['error', 'message']);
  return typeof message === 'string' ? message : '';
}

/** A call's arguments, without the optional ones. */
export function withoutFilters({ arguments: args }: PastCall, tool: ToolSpec): JsonObject {
  const optional = listParameters(tool).flatMap(({ name, isRequired }) => (isRequired ? [] : name));
  return Object.fromEntries(Object.entries(args).filter(([name]) => !optional.includes(name)));
}

/** A search by name, once for each full name in the request. The model may have searched for a pet or a product instead. */
export function listOtherNames({ arguments: args }: PastCall, request: string): JsonObject[] {
  const key = Object.keys(args).find((name) => /name/i.test(name));
  const names = request.match(/\p{Lu}\p{Ll}+( \p{Lu}(?:[\p{L}-]|'(?!s\b))+)+/gu) ?? [];
  return key ? names.map((name) => ({ ...args, [key]: name })) : [];
}

/**
 * A failed call's arguments, with a folder's path replaced by that of the one file in the folder that
 * the request names. A small model lists a folder, and then passes the folder to the tool that reads a file.
 */
export function withListedFile(
  { arguments: args }: PastCall,
  calls: readonly PastCall[],
  request: string,
): JsonObject {
  for (const [name, folder] of Object.entries(args)) {
    if (typeof folder !== 'string' || !/path|file/i.test(name)) continue;
    const listing = calls.findLast(
      (call) => !call.failure && Object.values(call.arguments).includes(folder),
    );
    const wanted = request.replaceAll(folder, ' ');
    const files = [...new Set(listing?.result.match(FILE_NAME))].filter((file) =>
      sharesKeyword(file.replace(/\.\w+$/, ''), wanted),
    );
    if (files.length === 1) return { ...args, [name]: `${folder.replace(/\/$/, '')}/${files[0]}` };
  }
  return args;
}

export function isEmptyResult({ result }: PastCall): boolean {
  const value = parseJson(result);
  const isEmptyList = (part: Json | undefined): boolean => Array.isArray(part) && part.length === 0;
  if (!isJsonObject(value)) return value === null || isEmptyList(value);
  // A list often comes with its count, as in `{"total":0,"matches":[]}`.
  const parts = Object.values(value);
  return (
    parts.length === 0 ||
    (parts.some(isEmptyList) && parts.every((part) => !part || isEmptyList(part)))
  );
}

/** Whether the tool worked, and has nothing for these arguments. The same call would then give the same again. */
export function foundNothing(call: PastCall): boolean {
  return isEmptyResult(call) || (call.failure === 'error' && NOT_FOUND.test(call.result));
}

/** A call's arguments, without a title such as "Dr" before a name. */
export function withoutTitles(call: PastCall): JsonObject {
  const entries = Object.entries(call.arguments);
  return Object.fromEntries(
    entries.map(([name, value]) => [
      name,
      typeof value === 'string' ? value.replace(TITLE, '') : value,
    ]),
  );
}

/**
 * A failed call's arguments, corrected if its error lists exactly one value that is spelt almost
 * like an argument. Digits must not differ, because a number that is nearly right means something else.
 */
export function correctSpelling({ arguments: args, result }: PastCall): JsonObject {
  const listed = readErrorMessage(result)
    .split(/[,;:?"“”()[\]\n]|\.(?:\s|$)|\s(?:or|and|mean|are|is|of)\s/)
    .map((piece) => piece.trim().replace(/^'|'$/g, ''));

  for (const [name, value] of Object.entries(args)) {
    if (typeof value !== 'string') continue;
    const close = new Set(listed.filter((candidate) => isMisspelling(value, candidate)));
    const [correction] = close;
    if (correction && close.size === 1) return { ...args, [name]: correction };
  }
  return args;
}

function isMisspelling(typed: string, candidate: string): boolean {
  const allowed = typed.length < 5 ? 1 : 2;
  const digitsOf = (text: string): string => text.replace(/\D/g, '');
  if (typed.length < 3 || typed.length > 100 || digitsOf(typed) !== digitsOf(candidate))
    return false;
  if (Math.abs(typed.length - candidate.length) > allowed || typed === candidate) return false;
  return editDistance(typed.toLowerCase(), candidate.toLowerCase()) <= allowed;
}

/** The Levenshtein distance. */
function editDistance(a: string, b: string): number {
  let previousRow = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 1; row <= a.length; row++) {
    const currentRow = [row];
    for (let column = 1; column <= b.length; column++) {
      const substitution = (previousRow[column - 1] ?? 0) + Number(a[row - 1] !== b[column - 1]);
      const deletion = (previousRow[column] ?? 0) + 1;
      const insertion = (currentRow[column - 1] ?? 0) + 1;
      currentRow.push(Math.min(substitution, deletion, insertion));
    }
    previousRow = currentRow;
  }
  return previousRow[b.length] ?? 0;
}

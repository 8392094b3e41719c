import {
  isJsonObject,
  MAX_INNER_NESTING,
  nestsTooDeeply,
  type Json,
  type JsonObject,
} from './json';
import { errorMessage, type Result } from './result';

export function tooDeep(what: string, levels: number): Result<never> {
  return { ok: false, message: `${what} is nested more than ${levels} levels deep.` };
}

/** Parses JSON that a person typed or saved. `what` names the text in an error message. */
export function readJson(text: string, what: string, levels = MAX_INNER_NESTING): Result<Json> {
  if (!text.trim()) return { ok: false, message: `${what} is empty.` };
  try {
    const value = JSON.parse(text) as Json;
    if (!nestsTooDeeply(value, levels)) return { ok: true, value };
    return tooDeep(what, levels);
  } catch (error) {
    return { ok: false, message: `${what} is not valid JSON: ${errorMessage(error)}` };
  }
}

export function readJsonObject(text: string, what: string): Result<JsonObject> {
  const read = readJson(text, what);
  if (!read.ok) return read;
  return isJsonObject(read.value)
    ? { ok: true, value: read.value }
    : { ok: false, message: `${what} must be a JSON object, in { and }.` };
}

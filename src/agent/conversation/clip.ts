import type { Json, JsonObject } from '../../formats/json';

/** A call may make a thousand sub-calls, so only this many characters of each argument and result are stored. */
export const SUB_CALL_TEXT_LENGTH = 4000;

const CLIP_MARK = /^… \[\d+ characters in all\]$/;

export function clipText(text: string): string {
  return text.length > SUB_CALL_TEXT_LENGTH
    ? `${text.slice(0, SUB_CALL_TEXT_LENGTH)}… [${text.length} characters in all]`
    : text;
}

/** Replaces each long argument by the start of its text. */
export function clipArguments(args: JsonObject): JsonObject {
  return Object.fromEntries(Object.entries(args).map(([key, value]) => [key, clipValue(value)]));
}

function clipValue(value: Json): Json {
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  return text.length > SUB_CALL_TEXT_LENGTH ? clipText(text) : value;
}

/** Whether a sub-call's stored argument or result is only the start of the real one. */
export function isClipped(value: Json): boolean {
  return typeof value === 'string' && CLIP_MARK.test(value.slice(SUB_CALL_TEXT_LENGTH));
}

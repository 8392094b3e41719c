import { isJsonObject, parseJson, valueAt, type Json } from '../../formats/json';
import { failureContent, type Outcome } from '../turn/toolbox';

/** An outcome as policies see it. JSON is given as a value, where no escape can hide a match. */
export function resultOf(outcome: Outcome): Json {
  if (!outcome.ok) return parseJson(failureContent(outcome.failure)) ?? null;
  const value = outcome.json ? parseJson(outcome.content) : undefined;
  return value === undefined ? outcome.content : value;
}

/** The outcome with the result that policies made of it. Its console may hold the old one, and is left out. */
export function withResult(outcome: Outcome, result: Json): Outcome {
  const content = typeof result === 'string' ? result : JSON.stringify(result);
  if (outcome.ok) return { ok: true, content, ...(typeof result !== 'string' && { json: true }) };
  const error = valueAt(result, ['error']);
  const { message, hints } = isJsonObject(error) ? error : {};
  const { kind, line } = outcome.failure;
  return {
    ok: false,
    failure: {
      kind,
      line,
      message: typeof message === 'string' ? message : content,
      ...(Array.isArray(hints) && { hints: hints.filter((hint) => typeof hint === 'string') }),
    },
  };
}

/** How something ended, without anything that it may have read. */
export function blanked(outcome: Outcome): Outcome {
  if (outcome.ok) return { ok: true, content: '' };
  const { kind, message } = outcome.failure;
  return { ok: false, failure: { kind, message: kind === 'denied' ? message : '' } };
}

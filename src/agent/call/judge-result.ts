import { isJsonObject, parseJson, valueAt, type Json } from '../../formats/json';
import type { ToolCallRequest } from '../conversation/call';
import { findDenial, isChange } from '../conversation/decision';
import { failureContent, STOPPED, type Outcome } from '../conversation/outcome';
import type { Subject } from '../turn/guard';
import type { CallContext } from './call-context';
import { judgeInCall, refusalFor } from './judge';

/** Asks the policies about a tool's outcome, and returns the outcome that the caller may see. */
export async function judgeResult(
  context: CallContext,
  call: ToolCallRequest,
  outcome: Outcome,
): Promise<Outcome> {
  const { reporter, recorder, signal } = context;
  const { decisions, subject } = await judgeInCall(context, resultSubject(call, outcome));
  // No hold means that no policy can deny or change this tool's results.
  if (!reporter.outcomeHold.isActive) return outcome;

  const denial = findDenial(decisions);
  if (!signal.aborted && !denial && !decisions.some(isChange)) {
    await reporter.releaseHeldOutcomes();
    return outcome;
  }
  // The recording holds what the tool read, which may be the very value that a policy removed.
  recorder.discard();
  if (signal.aborted) return STOPPED;
  return denial ? refusalFor(denial) : withJudgedResult(outcome, subject.result);
}

/** An outcome as policies see it. JSON is parsed, so that an escape sequence cannot hide text from a pattern. */
export function resultSubject(
  call: ToolCallRequest,
  outcome: Outcome,
): Subject & { point: 'tool_result' } {
  return { point: 'tool_result', call, result: resultValue(outcome) };
}

function resultValue(outcome: Outcome): Json {
  if (!outcome.ok) return parseJson(failureContent(outcome.failure)) ?? null;
  const value = outcome.json ? parseJson(outcome.content) : undefined;
  return value === undefined ? outcome.content : value;
}

/** Replaces an outcome's result by the one that policies made. The console is dropped, because it may show the old result. */
export function withJudgedResult(outcome: Outcome, result: Json): Outcome {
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

/**
 * While a turn runs: what the loop holds back until policies have judged it. A value that is held
 * back appears in no event, so the transcript, the store and the traces never have to remove it.
 */
import type { ToolCallRequest } from '../conversation/call';
import { ALTERING_ACTIONS } from '../conversation/decision';
import type { ModelFailure } from '../conversation/response';
import type { Guard } from '../turn/guard';

/** Whether a reply's text and thinking are held back, and not streamed. */
export function holdsReply(guard: Guard): boolean {
  return guard.mayDecide(ALTERING_ACTIONS, 'output');
}

/** Whether the outcomes of a tool's sub-calls are held back until the tool's own result has been judged. */
export function holdsResult(guard: Guard, tool?: string): boolean {
  return guard.mayDecide(ALTERING_ACTIONS, 'tool_result', tool);
}

/**
 * A call as it is first reported: without its arguments, if a policy might redact them.
 * `hostCaller` is given for a call to a host function, and names the tool that makes it.
 */
export function withArgumentsHeldBack<C extends ToolCallRequest>(
  guard: Guard,
  call: C,
  hostCaller?: string,
): C {
  const point = hostCaller ? 'host_call' : 'tool_call';
  const mayBeRedacted = guard.mayDecide(['redact'], point, hostCaller ?? call.name);
  return mayBeRedacted ? { ...call, arguments: {} } : call;
}

/** Drops the server's words from the kinds of failure in which they quote the reply, which no policy has judged. */
export function withoutQuotedReply(failure: ModelFailure): ModelFailure {
  const { detail, ...rest } = failure;
  return failure.kind === 'broken-call' || failure.kind === 'incomplete' ? rest : failure;
}

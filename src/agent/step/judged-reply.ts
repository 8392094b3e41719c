import { findDenial } from '../conversation/decision';
import type { Ending, Message } from '../conversation/message';
import type { Usage } from '../conversation/response';
import { holdsReply } from '../redaction/hold';
import type { UntimedEvent } from '../turn/event';
import type { Subject, Verdict } from '../turn/guard';
import type { StepContext } from '../turn/turn';
import { findFallbackReason } from './fallback';
import type { JudgedReply } from './interpret';
import { requestReply, type ModelResponse } from './request';

/**
 * Judges a prompt, asks the model, and judges the reply. The events are about the reply `id`, and
 * the last one is `step-end`. `branch` says how earlier steps were fitted to the context window.
 */
export async function* getJudgedReply(
  context: StepContext,
  id: string,
  prompt: readonly Message[],
  branch: readonly Message[],
): AsyncGenerator<UntimedEvent, JudgedReply | { ending: Ending }> {
  const input = yield* judge(context, id, { point: 'input', messages: prompt });
  if ('ending' in input) {
    yield { type: 'step-end', id };
    return input;
  }

  const response = yield* requestWithFallback(context, id, input.subject.messages, branch);
  const { last, calls } = response;
  if (last?.type !== 'done') {
    yield { type: 'step-end', id };
    return { ending: last ? { kind: 'failed', failure: last.failure } : { kind: 'stopped' } };
  }

  const usage = addUsage(last.usage, response.earlierUsage);
  const output = yield* judge(context, id, { point: 'output', content: response.text });
  if ('ending' in output) {
    yield { type: 'step-end', id, usage };
    return output;
  }
  const text = output.subject.content;
  const thinking = holdsReply(context.guard)
    ? yield* releaseReply(context, id, response, text)
    : response.thinking;
  yield { type: 'step-end', id, usage };
  return { text, thinking, calls, finishReason: last.reason };
}

async function* requestWithFallback(
  context: StepContext,
  id: string,
  prompt: readonly Message[],
  branch: readonly Message[],
): AsyncGenerator<UntimedEvent, ModelResponse> {
  const response = yield* requestReply(context, id, prompt, branch);
  const { fallback } = context;
  const reason = fallback && findFallbackReason(context, response, branch);
  if (!reason) return response;
  fallback.onUse();
  yield { type: 'rewrite', id, text: '', thinking: '', retried: reason };
  return yield* requestReply({ ...context, model: fallback.model }, id, prompt, branch);
}

/** Adds up a step's requests. `promptTokens` stays that of the last one, because it measures how full the context is. */
function addUsage(last: Usage, earlier: readonly Usage[]): Usage {
  const total = { ...last };
  for (const usage of earlier)
    for (const key of ['replyTokens', 'loadMs', 'promptMs', 'replyMs', 'totalMs'] as const)
      if (usage[key] !== undefined) total[key] = (total[key] ?? 0) + usage[key];
  return total;
}

/** Asks the policies, and reports their decisions on the reply `id`. Returns an ending if the step cannot continue. */
async function* judge<S extends Subject & { point: 'input' | 'output' }>(
  { guard, counters, signal, ask }: StepContext,
  id: string,
  subject: S,
): AsyncGenerator<UntimedEvent, Verdict<S> | { ending: Ending }> {
  const verdict = await guard.judge(subject, { facts: counters.facts, signal, ask });
  const { decisions, durationsMs, masks } = verdict;
  if (decisions.length > 0)
    yield { type: 'judged', id, decisions, durationsMs, ...(masks && { masks }) };
  if (signal.aborted) return { ending: { kind: 'stopped' } };
  return findDenial(decisions) ? { ending: { kind: 'denied', point: subject.point } } : verdict;
}

/** Reports a reply that was held back, now that output policies have turned its text into `judgedText`. Returns the thinking that was let through. */
async function* releaseReply(
  context: StepContext,
  id: string,
  { text, thinking }: ModelResponse,
  judgedText: string,
): AsyncGenerator<UntimedEvent, string> {
  // Whatever was removed from the text is probably in the thinking too, in other words.
  const isThinkingKept =
    judgedText === text && !!thinking.trim() && (yield* judgeThinking(context, id, thinking));
  if (isThinkingKept) yield { type: 'thinking', id, text: thinking };
  if (judgedText) yield { type: 'text', id, text: judgedText };
  return isThinkingKept ? thinking : '';
}

/** Judges thinking as if it were a reply, and returns whether it passed unchanged. */
async function* judgeThinking(
  { guard, counters, signal, ask }: StepContext,
  id: string,
  thinking: string,
): AsyncGenerator<UntimedEvent, boolean> {
  const { decisions, durationsMs, subject } = await guard.judge(
    { point: 'output', content: thinking },
    { facts: counters.facts, signal, ask },
  );
  yield {
    type: 'judged',
    id,
    durationsMs,
    decisions: decisions.map((decision) => ({ ...decision, thinking: true })),
  };
  return !signal.aborted && !findDenial(decisions) && subject.content === thinking;
}

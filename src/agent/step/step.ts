import type { ModelCallRequest } from '../conversation/call';
import { findDenial } from '../conversation/decision';
import { withoutImages, type Ending, type Message } from '../conversation/message';
import type { Setup } from '../conversation/setup';
import { holdsReply } from '../redaction/hold';
import type { UntimedEvent } from '../turn/event';
import type { Subject, Verdict } from '../turn/guard';
import type { StepContext } from '../turn/turn';
import { findCalibration } from './context-window';
import { buildPrompt } from './prompt';
import { requestReply, type ModelResponse } from './request';
import { readWrittenCalls } from './written-calls';

/** A step either ends the turn or gives calls to run. `written` means that the calls were read out of the reply's text. */
export type StepResult =
  { ending: Ending } | { calls: readonly ModelCallRequest[]; written: boolean };

/** Takes one step: judges the input, asks the model, and judges the model's reply. */
export async function* takeStep(
  context: StepContext,
  branch: readonly Message[],
  setup?: Setup,
): AsyncGenerator<UntimedEvent, StepResult> {
  const { agent, greeting, model, settings } = context;
  const id = context.newId();
  yield {
    type: 'step-start',
    id,
    parent: branch.at(-1)?.id ?? null,
    model: model.name,
    simulated: model.simulated,
    structured: !!settings.format,
    agent,
    greeting,
    setup,
  };

  const messages = buildPrompt(context.omitsImages ? branch.map(withoutImages) : branch, settings);
  const input = yield* judge(context, id, { point: 'input', messages });
  if ('ending' in input) {
    yield { type: 'step-end', id };
    return input;
  }

  const calibration = findCalibration(branch, model.name);
  const response = yield* requestReply(context, id, input.subject.messages, calibration);
  const { last } = response;
  if (last?.type !== 'done') {
    yield { type: 'step-end', id };
    return { ending: last ? { kind: 'failed', failure: last.failure } : { kind: 'stopped' } };
  }

  const output = yield* judge(context, id, { point: 'output', content: response.text });
  if ('ending' in output) {
    yield { type: 'step-end', id, usage: last.usage };
    return output;
  }
  const text = output.subject.content;
  if (holdsReply(context.guard)) yield* releaseReply(context, id, response, text);
  yield { type: 'step-end', id, usage: last.usage };
  return await interpretReply(context, text, response.calls, last.reason);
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

/** Reports a reply that was held back, now that output policies have turned its text into `judgedText`. */
async function* releaseReply(
  context: StepContext,
  id: string,
  { text, thinking }: ModelResponse,
  judgedText: string,
): AsyncGenerator<UntimedEvent, void> {
  // Whatever was removed from the text is probably in the thinking too, in other words.
  if (judgedText === text && thinking.trim()) yield* releaseThinking(context, id, thinking);
  if (judgedText) yield { type: 'text', id, text: judgedText };
}

/** Judges thinking as if it were a reply, and reports it only if it passes unchanged. */
async function* releaseThinking(
  { guard, counters, signal, ask }: StepContext,
  id: string,
  thinking: string,
): AsyncGenerator<UntimedEvent, void> {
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
  if (!signal.aborted && !findDenial(decisions) && subject.content === thinking)
    yield { type: 'thinking', id, text: thinking };
}

/** Decides what follows from a complete reply: calls to run, or the end of the turn. */
async function interpretReply(
  { settings, toolbox, checkFormat, runsWrittenCalls }: StepContext,
  text: string,
  calls: readonly ModelCallRequest[],
  finishReason: 'stop' | 'length',
): Promise<StepResult> {
  if (calls.length > 0) return { calls, written: false };
  if (finishReason === 'length') return { ending: { kind: 'length' } };
  if (settings.format) {
    const faults = await checkFormat(text, settings.format);
    return { ending: faults.length > 0 ? { kind: 'malformed', faults } : { kind: 'answered' } };
  }
  const toolNames = toolbox.specs.map(({ name }) => name);
  const writtenCalls = readWrittenCalls(text, toolNames);
  if (!writtenCalls) return { ending: { kind: text.trim() ? 'answered' : 'empty' } };
  return runsWrittenCalls
    ? { calls: writtenCalls, written: true }
    : { ending: { kind: 'written-calls', calls: writtenCalls } };
}

import type { Ending, Message, ToolCallRequest } from '../conversation/message';
import type { ResponseStats, UntimedEvent } from '../turn/event';
import {
  ALTERING_ACTIONS,
  findDenial,
  type Guard,
  type Subject,
  type Verdict,
} from '../turn/guard';
import type { ModelFailure, ModelRequest, Usage } from '../turn/model';
import type { Turn } from '../turn/turn';
import { findCalibration, fitPrompt, refitPrompt, type Calibration } from './context-window';
import { buildPrompt } from './prompt';
import { readWrittenCalls } from './written-calls';

/** A step either ends the turn or leaves calls to answer. */
export type StepResult =
  { ending: Ending } | { calls: readonly (ToolCallRequest & { id?: string })[]; written: boolean };

interface Heard extends ResponseStats {
  text: string;
  thinking: string;
  calls: (ToolCallRequest & { id?: string })[];
}

/** Judges the input, asks the model, and judges its reply. */
export async function* takeStep(
  turn: Turn,
  path: readonly Message[],
): AsyncGenerator<UntimedEvent, StepResult> {
  const { agent, greeting, model, guard, settings } = turn;
  const messages = buildPrompt(path, settings);
  const id = turn.newId();
  const parent = path.at(-1)?.id ?? null;
  const { name, simulated } = model;
  yield {
    type: 'step-start',
    id,
    parent,
    model: name,
    simulated,
    structured: !!settings.format,
    agent,
    greeting,
  };

  const input = yield* judge(turn, id, { point: 'input', messages });
  if ('ending' in input) return yield* end(id, input);

  const heard = yield* ask(turn, id, [...input.subject.messages], findCalibration(path, name));
  if (heard.last?.type !== 'done') {
    const failure = heard.last?.failure;
    return yield* end(id, { ending: failure ? { kind: 'failed', failure } : { kind: 'stopped' } });
  }

  const { usage, reason } = heard.last;
  const output = yield* judge(turn, id, { point: 'output', content: heard.text });
  if ('ending' in output) return yield* end(id, output, usage);
  const text = output.subject.content;
  if (holdsReplies(guard)) {
    // What was taken out of the text is likely to be in the thinking too, in other words.
    if (text === heard.text) yield* releaseThinking(turn, id, heard.thinking);
    if (text) yield { type: 'text', id, text };
  }
  yield { type: 'step-end', id, usage };
  return await conclude(turn, { ...heard, text }, reason);
}

const holdsReplies = (guard: Guard): boolean => guard.mayDecide(ALTERING_ACTIONS, 'output');

function* end(id: string, result: StepResult, usage?: Usage): Generator<UntimedEvent, StepResult> {
  yield { type: 'step-end', id, ...(usage && { usage }) };
  return result;
}

/** Asks the guard, and reports its decisions on the message `id`. */
async function* judge<S extends Subject & { point: 'input' | 'output' }>(
  { guard, tally, signal, ask }: Turn,
  id: string,
  subject: S,
): AsyncGenerator<UntimedEvent, Verdict<S> | { ending: Ending }> {
  const verdict = await guard.judge(subject, { facts: tally.facts, signal, ask });
  const { decisions, durationsMs, masks } = verdict;
  if (decisions.length > 0)
    yield { type: 'judged', id, decisions, durationsMs, ...(masks && { masks }) };
  if (signal.aborted) return { ending: { kind: 'stopped' } };
  return findDenial(decisions) ? { ending: { kind: 'denied', point: subject.point } } : verdict;
}

/** Thinking is judged as if it were a reply, and is kept only if it passes as it is. */
async function* releaseThinking(
  { guard, tally, signal, ask }: Turn,
  id: string,
  content: string,
): AsyncGenerator<UntimedEvent, void> {
  if (!content.trim()) return;
  const { decisions, durationsMs, subject } = await guard.judge(
    { point: 'output', content },
    { facts: tally.facts, signal, ask },
  );
  yield {
    type: 'judged',
    id,
    durationsMs,
    decisions: decisions.map((decision) => ({ ...decision, thinking: true })),
  };
  if (!signal.aborted && !findDenial(decisions) && subject.content === content)
    yield { type: 'thinking', id, text: content };
}

/** Sends as much of the prompt as fits, and less if the server finds that it did not. */
async function* ask(
  turn: Turn,
  id: string,
  prompt: Message[],
  known: Calibration | undefined,
): AsyncGenerator<UntimedEvent, Heard> {
  const tools = turn.toolbox.specs;
  const { options, think, format } = turn.settings;
  for (let fitted = fitPrompt(prompt, tools, turn.window, known); ;) {
    const { messages, ...sent } = fitted;
    const request = { messages, tools, options, think, format };
    yield { type: 'sent', id, sent, request };
    const heard = yield* listen(turn, id, request);
    const { text, thinking, calls, ...receipt } = heard;
    yield { type: 'heard', id, ...receipt };
    const failure =
      heard.last?.type === 'failed' && !text && !thinking ? heard.last.failure : undefined;
    const tighter = failure?.kind === 'context' && refitPrompt(prompt, tools, sent, failure);
    if (!tighter) return heard;
    fitted = tighter;
  }
}

async function* listen(
  { model, guard, signal, now }: Turn,
  id: string,
  request: ModelRequest,
): AsyncGenerator<UntimedEvent, Heard> {
  const heard: Heard = { text: '', thinking: '', calls: [], chunks: 0 };
  const isHeld = holdsReplies(guard);
  for await (const chunk of model.reply(request, signal)) {
    // Chunks that were already on their way count for nothing after Stop.
    if (signal.aborted) break;
    if (chunk.type !== 'done' && chunk.type !== 'failed' && heard.chunks++ === 0)
      heard.firstChunkAt = now();
    switch (chunk.type) {
      case 'text':
      case 'thinking':
        heard[chunk.type] += chunk.text;
        yield isHeld ? { type: 'held', id } : { ...chunk, id };
        break;
      case 'call':
        heard.calls.push(chunk.call);
        break;
      default:
        heard.last =
          isHeld && chunk.type === 'failed'
            ? { ...chunk, failure: withoutReply(chunk.failure) }
            : chunk;
    }
  }
  return heard;
}

/** For some failures the server's words quote the reply, which no policy has judged. */
function withoutReply(failure: ModelFailure): ModelFailure {
  const { detail, ...rest } = failure;
  return ['broken-call', 'incomplete'].includes(failure.kind) ? rest : failure;
}

async function conclude(
  turn: Turn,
  { text, calls }: Heard,
  reason: 'stop' | 'length',
): Promise<StepResult> {
  if (calls.length > 0) return { calls, written: false };
  if (reason === 'length') return { ending: { kind: 'length' } };
  if (turn.settings.format) {
    const faults = await turn.faultsIn(text, turn.settings.format);
    return { ending: faults.length > 0 ? { kind: 'malformed', faults } : { kind: 'answered' } };
  }
  const offered = turn.toolbox.specs.map(({ name }) => name);
  const written = readWrittenCalls(text, offered);
  if (!written) return { ending: { kind: text.trim() ? 'answered' : 'empty' } };
  return turn.runWrittenCalls === 'always'
    ? { calls: written, written: true }
    : { ending: { kind: 'written-calls', calls: written } };
}

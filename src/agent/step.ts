import { calibrationIn, fit, refit, type Calibration } from './context';
import type { Happening } from './event';
import { denialIn, type Decision, type Subject } from './guard';
import type { Ending, Intent, Message } from './message';
import type { Chunk, ModelRequest } from './model';
import { promptFor } from './prompt';
import type { Turn } from './turn';
import { readWrittenCalls } from './written-calls';

/** A step either ends the turn or leaves calls to answer. */
export type StepResult =
  { ending: Ending } | { calls: readonly (Intent & { id?: string })[]; written: boolean };

interface Heard {
  text: string;
  thinking: string;
  calls: (Intent & { id?: string })[];
  last?: Extract<Chunk, { type: 'done' | 'failed' }>;
}

/** Judges the input, asks the model, and judges its reply. */
export async function* takeStep(
  turn: Turn,
  path: readonly Message[],
): AsyncGenerator<Happening, StepResult> {
  const { model, guard, settings } = turn;
  const messages = promptFor(path, settings);
  const id = turn.newId();
  const parent = path.at(-1)?.id ?? null;
  const { name, simulated } = model;
  yield { type: 'step-start', id, parent, model: name, simulated, structured: !!settings.format };

  if (yield* judge(turn, id, { point: 'input', messages })) {
    yield { type: 'step-end', id };
    return { ending: { kind: 'denied', point: 'input' } };
  }

  const heard = yield* ask(turn, id, messages, calibrationIn(path, name));
  if (heard.last?.type !== 'done') {
    yield { type: 'step-end', id };
    const failure = heard.last?.failure;
    return { ending: failure ? { kind: 'failed', failure } : { kind: 'stopped' } };
  }

  const denial = yield* judge(turn, id, { point: 'output', content: heard.text });
  if (guard.holdsReplies && !denial) {
    if (heard.thinking) yield { type: 'thinking', id, text: heard.thinking };
    if (heard.text) yield { type: 'text', id, text: heard.text };
  }
  yield { type: 'step-end', id, usage: heard.last.usage };
  if (denial) return { ending: { kind: 'denied', point: 'output' } };
  return await conclude(turn, heard, heard.last.reason);
}

/** Asks the guard, reports its decisions on the message `id`, and gives the denial, if any. */
async function* judge(
  { guard, signal }: Turn,
  id: string,
  subject: Subject,
): AsyncGenerator<Happening, Decision | undefined> {
  const decisions = await guard.judge(subject, signal);
  if (decisions.length > 0) yield { type: 'judged', id, decisions };
  return denialIn(decisions);
}

/** Sends as much of the prompt as fits, and less if the server finds that it did not. */
async function* ask(
  turn: Turn,
  id: string,
  prompt: Message[],
  known: Calibration | undefined,
): AsyncGenerator<Happening, Heard> {
  const tools = turn.toolbox.specs;
  const { options, think, format } = turn.settings;
  for (let fitted = fit(prompt, tools, turn.window, known); ;) {
    const { messages, ...sent } = fitted;
    yield { type: 'sent', id, sent };
    const heard = yield* listen(turn, id, { messages, tools, options, think, format });
    const failure =
      heard.last?.type === 'failed' && !heard.text && !heard.thinking
        ? heard.last.failure
        : undefined;
    const tighter = failure?.kind === 'context' && refit(prompt, tools, sent, failure);
    if (!tighter) return heard;
    fitted = tighter;
  }
}

async function* listen(
  { model, guard, signal }: Turn,
  id: string,
  request: ModelRequest,
): AsyncGenerator<Happening, Heard> {
  const heard: Heard = { text: '', thinking: '', calls: [] };
  for await (const chunk of model.reply(request, signal)) {
    // Chunks that were already on their way count for nothing after Stop.
    if (signal.aborted) break;
    switch (chunk.type) {
      case 'text':
      case 'thinking':
        heard[chunk.type] += chunk.text;
        yield guard.holdsReplies ? { type: 'held', id } : { ...chunk, id };
        break;
      case 'call':
        heard.calls.push(chunk.call);
        break;
      default:
        heard.last = chunk;
    }
  }
  return heard;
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

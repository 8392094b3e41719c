import { canonicalJson } from '../formats/json';
import { unjudged } from './call/authorize';
import { handoffsIn } from './call/handoff';
import { answerCalls, wasRepeated } from './call/run-calls';
import {
  endingOf,
  type Call,
  type Ending,
  type Message,
  type ToolCallRequest,
} from './conversation/message';
import { limitOf } from './conversation/settings';
import { takeStep, type StepResult } from './step/step';
import { applyEvent, type TurnEvent, type UntimedEvent } from './turn/event';
import type { Turn } from './turn/turn';

/**
 * Runs one turn and reports it as events, the last of which is always `turn-end`. The turn waits
 * while its consumer handles an event, so a call can be stored before its tool starts.
 */
export async function* runTurn(turn: Turn): AsyncGenerator<TurnEvent, void> {
  const path = [...turn.history];
  for await (const happening of happenings(turn, path)) {
    const event = { ...happening, at: turn.now() };
    const opens = event.type === 'step-start' || event.type === 'call-start';
    const index = opens ? path.length : path.findLastIndex(({ id }) => id === event.id);
    path[index] = applyEvent(path[index], event);
    yield event;
  }
}

/** `path` is live: by the time that a `yield` returns, it holds what was yielded. */
async function* happenings(
  turn: Turn,
  path: readonly Message[],
): AsyncGenerator<UntimedEvent, void> {
  const ending = yield* steps(turn, path);
  yield { type: 'turn-end', id: lastOf(path).id, ending };
}

async function* steps(whole: Turn, path: readonly Message[]): AsyncGenerator<UntimedEvent, Ending> {
  const maxSteps = limitOf(whole.settings, 'maxSteps');
  const maxRepeats = limitOf(whole.settings, 'maxRepeats');
  const findRepeated = repeatCounter(maxRepeats);
  let approved = approvedWrittenCalls(whole);

  for (let requests = 0; requests < maxSteps;) {
    const turn = { ...whole, ...(await whole.speakerAfter?.(path)) };
    if (!approved) requests++;
    const step = approved ?? (yield* takeStep(turn, path));
    approved = undefined;
    if ('ending' in step) return step.ending;

    const reply = lastOf(path);
    const calls = identify(step.calls, path, turn.newId);
    const shown = calls.map((call) => unjudged(turn, call));
    yield { type: 'calls', id: reply.id, calls: shown, written: step.written };

    // Calls that differed only in what was redacted are alike in a recording.
    const { recorded } = turn;
    const repeated = recorded
      ? calls.filter((_call, position) => wasRepeated(recorded(position)))
      : findRepeated(calls);
    yield* answerCalls(turn, reply, calls, repeated, handoffsIn(path.slice(whole.history.length)));

    if (turn.signal.aborted) return { kind: 'stopped' };
    if (repeated[0]) return { kind: 'repeat-limit', limit: maxRepeats, name: repeated[0].name };
  }
  return { kind: 'step-limit', limit: maxSteps };
}

function approvedWrittenCalls({ history, runWrittenCalls }: Turn): StepResult | undefined {
  const ending = endingOf(history.at(-1));
  return runWrittenCalls && ending?.kind === 'written-calls'
    ? { calls: ending.calls, written: true }
    : undefined;
}

/** Keeps the server's id for a call where it is new to the branch. Some servers repeat theirs. */
function identify(
  calls: readonly (ToolCallRequest & { id?: string })[],
  path: readonly Message[],
  newId: () => string,
): Call[] {
  const taken = new Set(
    path.flatMap((message) => (message.role === 'tool' ? [message.callId] : [])),
  );
  return calls.map((call) => {
    const id = call.id && !taken.has(call.id) ? call.id : `call_${newId()}`;
    taken.add(id);
    return { id, name: call.name, arguments: call.arguments };
  });
}

/**
 * Given each step's calls, gives those that have now been made in too many steps. Twins within
 * one step count once: rolling five dice is no loop.
 */
function repeatCounter(limit: number): (calls: readonly Call[]) => Call[] {
  const counts = new Map<string, number>();
  const keyOf = (call: Call): string => canonicalJson([call.name, call.arguments]);
  return (calls) => {
    for (const key of new Set(calls.map(keyOf))) counts.set(key, (counts.get(key) ?? 0) + 1);
    return calls.filter((call) => (counts.get(keyOf(call)) ?? 0) > limit);
  };
}

function lastOf(path: readonly Message[]): Message {
  const last = path.at(-1);
  if (!last) throw new Error('A turn ended without taking a step.');
  return last;
}

import { Branch } from './branch';
import { assignCallIds } from './call/call-ids';
import { createRepeatFinder } from './call/repeats';
import { runCalls } from './call/run-calls';
import { collectHandoffs, endingOf, type Ending } from './conversation/message';
import { limitOf } from './conversation/settings';
import { SourceFinder } from './sources/finder';
import { findRetrievingReply, withRetrieval } from './step/documents';
import type { StepResult } from './step/interpret';
import { withResultReader } from './step/read-result';
import { takeStep } from './step/step';
import { findSummaryEnd, takeSummaryStep, wouldLeaveOutTurns } from './step/summary';
import type { TurnEvent } from './turn/event';
import { CallCounters } from './turn/facts';
import type { StepContext, Turn } from './turn/turn';

/**
 * Runs one turn and reports it as events, the last of which is always `turn-end`. The turn waits
 * while the consumer handles an event, so the consumer can save a call before its tool starts.
 */
export async function* runTurn(turn: Turn): AsyncGenerator<TurnEvent, void> {
  const branch = new Branch(turn.history, turn.now);
  const counters = CallCounters.after(turn.history);
  const summaryEnding = yield* summarizeIfNeeded(turn, branch, counters);
  // If an automatic summary fails, the turn continues, and old turns are left out instead.
  const isOver = turn.onlySummarizes || summaryEnding?.kind === 'stopped';
  const ending = isOver
    ? (summaryEnding ?? { kind: 'empty' })
    : yield* runSteps(turn, branch, counters);
  yield branch.apply({ type: 'turn-end', id: branch.last.id, ending });
}

/** Asks the model and runs its calls, until the model answers or a limit is reached. */
async function* runSteps(
  turn: Turn,
  branch: Branch,
  counters: CallCounters,
): AsyncGenerator<TurnEvent, Ending> {
  const maxSteps = limitOf(turn.settings, 'maxSteps');
  const maxRepeats = limitOf(turn.settings, 'maxRepeats');
  const findRepeats = turn.hooks?.findRepeats ?? createRepeatFinder(maxRepeats);
  let pendingStep = pendingWrittenCalls(turn);
  let stepsTaken = 0;

  while (stepsTaken < maxSteps) {
    const context = await prepareStep(turn, branch, counters);
    let step = pendingStep;
    pendingStep = undefined;
    if (!step) {
      const setup = stepsTaken === 0 ? turn.setup : undefined;
      const isStored = context.retrieval === findRetrievingReply(branch.added)?.retrieval;
      const retrieval = isStored ? undefined : context.retrieval;
      step = yield* branch.applyAll(takeStep(context, branch.messages, { setup, retrieval }));
      stepsTaken++;
    }
    if ('ending' in step) return step.ending;

    const calls = assignCallIds(step.calls, branch.messages, turn.newId);
    const repeats = findRepeats(calls);
    yield* branch.applyAll(
      runCalls(context, {
        reply: branch.last,
        calls,
        written: step.written,
        repeats,
        earlierHandoffs: collectHandoffs(branch.added),
        aroundCall: turn.hooks?.aroundCall,
      }),
    );

    if (turn.signal.aborted) return { kind: 'stopped' };
    if (turn.hasClientCalls?.()) return { kind: 'client-calls' };
    if (repeats[0]) return { kind: 'repeat-limit', limit: maxRepeats, name: repeats[0].name };
  }
  return { kind: 'step-limit', limit: maxSteps };
}

async function prepareStep(
  turn: Turn,
  branch: Branch,
  counters: CallCounters,
): Promise<StepContext> {
  const { messages } = branch;
  const config = await turn.configureStep(messages);
  const toolbox = withResultReader(config.toolbox, messages);
  const sources = new SourceFinder(messages, {
    system: config.authoredSystem ?? config.settings.system,
    importedThrough: turn.importedThrough,
    retrieval: config.retrieval,
  });
  return { ...turn, ...config, toolbox, counters, sources };
}

/** Adds a summary if the turn is for that, or if the chat compacts itself and old turns no longer fit. */
async function* summarizeIfNeeded(
  turn: Turn,
  branch: Branch,
  counters: CallCounters,
): AsyncGenerator<TurnEvent, Ending | undefined> {
  const mayCompact = turn.settings.autoCompact && turn.history.at(-1)?.role === 'user';
  const through = (turn.onlySummarizes || mayCompact) && findSummaryEnd(turn.history);
  if (!through) return undefined;
  const context = await prepareStep(turn, branch, counters);
  if (
    !turn.onlySummarizes &&
    !wouldLeaveOutTurns(context, withRetrieval(turn.history, context.retrieval))
  )
    return undefined;
  return yield* branch.applyAll(takeSummaryStep(context, turn.history, through));
}

/** The calls that the history's last reply wrote as text, if the user has chosen to run them. */
function pendingWrittenCalls({ history, startsWithWrittenCalls }: Turn): StepResult | undefined {
  const ending = endingOf(history.at(-1));
  return startsWithWrittenCalls && ending?.kind === 'written-calls'
    ? { calls: ending.calls, written: true }
    : undefined;
}

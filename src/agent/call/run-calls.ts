import type { Call } from '../conversation/call';
import type { Handoff } from '../conversation/handoff';
import type { Message } from '../conversation/message';
import type { Outcome } from '../conversation/outcome';
import { withArgumentsHeldBack } from '../redaction/hold';
import type { CallRecorder } from '../turn/call-recorder';
import type { UntimedEvent } from '../turn/event';
import type { CallHooks, StepContext } from '../turn/turn';
import { toAsyncGenerator } from './async-generator';
import { openDirectCall, type CallContext } from './call-context';
import { executeToolCall } from './execute';
import { handOverIfRequested, type EarlierCall } from './handoff';
import { LiveRecorder } from './recorder';
import { REPEAT_REFUSAL } from './repeats';
import { CallReporter } from './reporter';

/** The calls of one reply, which are called direct calls to tell them from sub-calls. */
export interface ReplyCalls {
  reply: Pick<Message, 'id' | 'content'>;
  calls: readonly Call[];
  /** The calls were read out of the reply's text. */
  written?: boolean;
  /** The calls that are refused because they have been repeated too often. */
  repeats?: readonly Call[];
  /** The handoffs that this turn has already made. */
  earlierHandoffs?: readonly Handoff[];
  aroundCall?: CallHooks['aroundCall'];
}

const recordLive: CallHooks['aroundCall'] = ({ run }) => run(new LiveRecorder());

/**
 * Runs a reply's calls in parallel. Every call gets its message before any of them runs, so the
 * results are in the order of the calls, whichever tool finishes first.
 */
export async function* runCalls(
  step: StepContext,
  replyCalls: ReplyCalls,
): AsyncGenerator<UntimedEvent, void> {
  const { reply, calls, written = false } = replyCalls;
  const entries = calls.map((call) => ({
    call,
    messageId: step.newId(),
    shownCall: withArgumentsHeldBack(step.guard, call),
  }));
  yield { type: 'calls', id: reply.id, calls: entries.map(({ shownCall }) => shownCall), written };
  for (const [index, { messageId, shownCall }] of entries.entries()) {
    const parent = entries[index - 1]?.messageId ?? reply.id;
    yield { type: 'call-start', id: messageId, parent, call: shownCall };
  }

  yield* toAsyncGenerator<UntimedEvent>((emit) => {
    const started: EarlierCall[] = [];
    for (const { call, messageId, shownCall } of entries) {
      const reporter = CallReporter.forDirectCall(emit, messageId, reply.id, shownCall);
      const outcome = runDirectCall(step, replyCalls, call, reporter, [...started]);
      started.push({ name: call.name, outcome });
    }
    return Promise.all(started.map(({ outcome }) => outcome));
  });
}

/** Runs one call, makes the handoff that its result may ask for, and reports its end. */
async function runDirectCall(
  step: StepContext,
  { reply, repeats = [], earlierHandoffs = [], aroundCall = recordLive }: ReplyCalls,
  call: Call,
  reporter: CallReporter,
  earlierCalls: readonly EarlierCall[],
): Promise<Outcome> {
  let context: CallContext | undefined;
  async function run(recorder: CallRecorder): Promise<Outcome> {
    context = openDirectCall(step, reply.content, reporter, recorder);
    const result = await executeToolCall(context, call);
    const outcome = await handOverIfRequested(context, call.name, result, {
      earlierCalls,
      earlierHandoffs,
    });
    await Promise.all(context.pendingWork);
    if (outcome.ok) step.counters.noteSuccess(call.name);
    const resultSource = step.sources.findResultSource({
      ...reporter.directCall,
      outside: outcome.outside,
    });
    return resultSource ? { ...outcome, resultSource } : outcome;
  }

  const outcome = repeats.includes(call)
    ? REPEAT_REFUSAL
    : await aroundCall({ position: earlierCalls.length, counters: step.counters, run });
  await reporter.reportEnd(outcome, context?.recorder.finish());
  return outcome;
}

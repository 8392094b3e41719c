import type { Call, Message, ToolMessage } from '../conversation/message';
import type { UntimedEvent } from '../turn/event';
import { refuse, type Outcome } from '../turn/toolbox';
import type { Turn } from '../turn/turn';
import { relay } from './async-generator';
import { unjudged } from './authorize';
import { CallScope } from './execute';
import { handOver, wishIn, type Handoff } from './handoff';
import { Track } from './recorder';

const REPEATED: Outcome = {
  ok: false,
  failure: {
    kind: 'stopped',
    message: 'This very call has been made too often in this turn, and was not run again.',
    hints: ['Use the earlier result, change the arguments, or answer without the tool.'],
  },
};

export const wasRepeated = ({ failure }: Partial<ToolMessage> = {}): boolean =>
  failure?.kind === 'stopped' && !!failure.hints;

const TAKEN = refuse('error', 'An earlier call has already handed the conversation over.');

/**
 * Runs a reply's calls side by side. Each gets its message first, in call order, so the order of
 * the results does not depend on which tool is quickest. `handoffs` are those that the turn has made.
 */
export async function* answerCalls(
  turn: Turn,
  reply: Pick<Message, 'id' | 'content'>,
  calls: readonly Call[],
  repeated: readonly Call[] = [],
  handoffs: readonly Handoff[] = [],
): AsyncGenerator<UntimedEvent, void> {
  const started = calls.map((call) => ({ id: turn.newId(), call, shown: unjudged(turn, call) }));
  for (const [index, { id, shown }] of started.entries()) {
    yield { type: 'call-start', id, parent: started[index - 1]?.id ?? reply.id, call: shown };
  }
  yield* relay<UntimedEvent>((emit) => {
    const answers: Promise<Outcome>[] = [];
    for (const [position, { id, call, shown }] of started.entries()) {
      const recorded = turn.recorded?.(position);
      const track = new Track(turn.recorded && (recorded?.tape ?? {}));
      const scope = new CallScope({ turn, id, emit, reply, track, call: shown });
      const before = [...answers];

      /** Of several handoffs in one reply the first counts, so each waits for the calls before it. */
      const settle = async (outcome: Outcome): Promise<Outcome> => {
        const wish = wishIn(outcome);
        if (!wish || !turn.route) return outcome;
        if ((await Promise.all(before)).some(({ handoff }) => handoff)) return TAKEN;
        const routed = turn.route(
          call.name,
          typeof wish.target_agent === 'string' ? wish.target_agent : '',
        );
        const { logs, outside } = outcome;
        return {
          logs,
          outside,
          ...(await handOver(wish, routed, handoffs, (check) => scope.gate(check))),
        };
      };
      if (recorded?.sealed) turn.tally.add(recorded);
      const known = repeated.includes(call) ? REPEATED : recorded?.sealed && outcomeIn(recorded);
      const attempt = known ? Promise.resolve(known) : scope.attempt(call).then(settle);
      answers.push(attempt.then((outcome) => scope.end(outcome)));
    }
    return Promise.all(answers);
  });
}

function outcomeIn({ content, failure, outside, handoff }: ToolMessage): Outcome {
  return { ...(failure ? { ok: false, failure } : { ok: true, content }), outside, handoff };
}

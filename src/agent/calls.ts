import { unjudged } from './admission';
import type { Happening } from './event';
import type { Call, Message } from './message';
import { relay } from './relay';
import { CallScope } from './scope';
import type { Failure } from './toolbox';
import type { Turn } from './turn';

const REPEATED: Failure = {
  kind: 'stopped',
  message: 'This very call has been made too often in this turn, and was not run again.',
  hints: ['Use the earlier result, change the arguments, or answer without the tool.'],
};

/**
 * Runs a reply's calls side by side. Each gets its message first, in call order, so the order of
 * the results does not depend on which tool is quickest.
 */
export async function* answerCalls(
  turn: Turn,
  reply: Pick<Message, 'id' | 'content'>,
  calls: readonly Call[],
  repeated: readonly Call[] = [],
): AsyncGenerator<Happening, void> {
  const started = calls.map((call) => ({ id: turn.newId(), call, shown: unjudged(turn, call) }));
  for (const [index, { id, shown }] of started.entries()) {
    yield { type: 'call-start', id, parent: started[index - 1]?.id ?? reply.id, call: shown };
  }
  yield* relay<Happening>((emit) =>
    Promise.all(
      started.map(async ({ id, call, shown }) => {
        const scope = new CallScope({ turn, id, emit, reply, call: shown });
        await scope.end(
          repeated.includes(call) ? { ok: false, failure: REPEATED } : await scope.attempt(call),
        );
      }),
    ),
  );
}

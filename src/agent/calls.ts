import type { Happening } from './event';
import type { Call, Message } from './message';
import { judge } from './step';
import type { Failure, Outcome } from './toolbox';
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
  reply: Message,
  calls: readonly Call[],
  repeated: readonly Call[],
): AsyncGenerator<Happening, void> {
  async function* answer(id: string, call: Call): AsyncGenerator<Happening, void> {
    const outcome: Outcome = repeated.includes(call)
      ? { ok: false, failure: REPEATED }
      : yield* attempt(turn, id, call, reply.content);
    yield { type: 'call-end', id, outcome };
  }

  const answers = [];
  let parent = reply.id;
  for (const call of calls) {
    const id = turn.newId();
    yield { type: 'call-start', id, parent, call };
    answers.push(answer(id, call));
    parent = id;
  }
  yield* interleave(answers);
}

/** The one place where a tool runs: check, judge what was checked, run what was judged. */
export async function* attempt(
  turn: Pick<Turn, 'toolbox' | 'guard' | 'signal'>,
  id: string,
  { name, arguments: given }: Call,
  replyContent: string,
): AsyncGenerator<Happening, Outcome> {
  const checked = await turn.toolbox.check({ name, arguments: given }, turn.signal);
  if (!checked.ok) return checked;
  const { conversions } = checked;
  if (conversions.length > 0) yield { type: 'converted', id, conversions };

  const call = { name, arguments: checked.arguments };
  const denial = yield* judge(turn, id, { point: 'tool_call', call, replyContent });
  if (!denial) return turn.toolbox.run(call, turn.signal);
  const message = `The policy ${denial.policy} denied this call`;
  return {
    ok: false,
    failure: { kind: 'denied', message: denial.reason ? `${message}: ${denial.reason}` : message },
  };
}

/** Yields from several generators, each item as soon as it is ready. */
async function* interleave<T>(sources: AsyncGenerator<T, void>[]): AsyncGenerator<T, void> {
  type Source = (typeof sources)[number];
  const pull = async (source: Source): Promise<[Source, IteratorResult<T, void>]> => [
    source,
    await source.next(),
  ];
  const pending = new Map(sources.map((source) => [source, pull(source)]));
  while (pending.size > 0) {
    const [source, next] = await Promise.race(pending.values());
    pending.delete(source);
    if (next.done) continue;
    yield next.value;
    pending.set(source, pull(source));
  }
}

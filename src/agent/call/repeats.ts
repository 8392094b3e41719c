import { canonicalJson } from '../../formats/json';
import type { Call } from '../conversation/call';
import type { Failure, Refusal } from '../conversation/outcome';

/** The outcome of a call that has been repeated too often. The turn ends, so the model reads the hint in the next turn. */
export const REPEAT_REFUSAL: Refusal = {
  ok: false,
  failure: {
    kind: 'stopped',
    message: 'This very call has been made too often in this turn, and was not run again.',
    hints: ['Use the earlier result, change the arguments, or answer without the tool.'],
  },
};

/** Whether a stored failure is that of `REPEAT_REFUSAL`. */
export function isRepeatRefusal(failure: Failure | undefined): boolean {
  const { kind, message } = REPEAT_REFUSAL.failure;
  return failure?.kind === kind && failure.message === message;
}

/**
 * Makes a function that is given each step's calls, and returns the calls that have now been made
 * in more than `limit` steps. Equal calls in one step count once: rolling five dice is not a loop.
 */
export function createRepeatFinder(limit: number): (calls: readonly Call[]) => Call[] {
  const stepCounts = new Map<string, number>();
  const keyOf = (call: Call): string => canonicalJson([call.name, call.arguments]);
  return (calls) => {
    for (const key of new Set(calls.map(keyOf)))
      stepCounts.set(key, (stepCounts.get(key) ?? 0) + 1);
    return calls.filter((call) => (stepCounts.get(keyOf(call)) ?? 0) > limit);
  };
}

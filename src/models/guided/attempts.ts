/** What the calls of the current turn say about trying a tool again. */
import type { ToolCallRequest, ToolSpec } from '../../agent';
import { canonicalJson } from '../../formats/json';
import { probablyWrites } from './parameters';
import { foundNothing, isEmptyResult } from './recovery';
import type { PastCall, Transcript } from './transcript';

/** How often one tool may fail in a turn before it is given up. */
const MAX_FAILURES = 3;

export function listCallsTo(name: string, { turnCalls }: Transcript): PastCall[] {
  return turnCalls.filter((call) => call.name === name);
}

/** A tool is given up when it has failed too often, or when a policy or the user has refused a call to it. */
export function isGivenUp({ name }: ToolSpec, transcript: Transcript): boolean {
  const failures = listCallsTo(name, transcript).flatMap(({ failure }) => failure ?? []);
  return (
    failures.length >= MAX_FAILURES || failures.includes('denied') || failures.includes('stopped')
  );
}

/** A call to the tool from the latest step that failed, or that searched and found nothing. */
export function findFruitlessCall(
  tool: ToolSpec,
  { latestCalls }: Transcript,
): PastCall | undefined {
  return latestCalls.find(
    (call) =>
      call.name === tool.name && (!!call.failure || (!probablyWrites(tool) && isEmptyResult(call))),
  );
}

/** A call is not made twice, unless it failed and another tool has succeeded since. */
export function wasTried(
  { name, arguments: args }: ToolCallRequest,
  { turnCalls }: Transcript,
): boolean {
  const index = turnCalls.findLastIndex(
    (call) => call.name === name && canonicalJson(call.arguments) === canonicalJson(args),
  );
  const earlier = turnCalls[index];
  if (!earlier) return false;
  const hasProgress = turnCalls
    .slice(index + 1)
    .some((call) => !call.failure && call.name !== name);
  return !earlier.failure || foundNothing(earlier) || !hasProgress;
}

/** Whether the tool's last call in this turn failed. */
export function endedInFailure(name: string, transcript: Transcript): boolean {
  return !!listCallsTo(name, transcript).at(-1)?.failure;
}

export function hasSucceeded(name: string, transcript: Transcript): boolean {
  return listCallsTo(name, transcript).some(({ failure }) => !failure);
}

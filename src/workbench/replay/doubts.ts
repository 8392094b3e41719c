import type { Point } from '../../agent/guard';
import { concerns, isRemote, type Policy } from '../../policy/policy';
import type { Definition } from '../library';
import { ownDecisions, type Player } from './player';

/** By name, with the definitions before and after. */
export type Altered = Record<'tools' | 'policies', Map<string, Definition[]>>;

const OF_CALLS: Point[] = ['tool_call', 'tool_result', 'host_call', 'handoff'];

/** The changes that might have mattered to a part of a step which is taken from the recording. */
export function doubtsAbout(
  { step, results, settled }: Player,
  { tools, policies }: Altered,
): string[] {
  const heard = [step.reply, ...results].flatMap(ownDecisions);
  const policiesAt = (points: Point[], tool?: string): string[] =>
    [...policies].flatMap(([id, definitions]) => {
      const isAsked = (point: Point): boolean =>
        heard.some((one) => one.policy === id && one.point === point) ||
        (definitions as Policy[]).some((policy) =>
          concerns(policy, point, point === 'handoff' ? undefined : tool),
        );
      return points.some(isAsked) ? id : [];
    });
  const ofCalls = results
    .filter(({ sealed }) => sealed)
    .flatMap(({ name = '', acts }) => {
      // Without its acts, it is not known which other tools it called.
      const isAlone = acts?.every(({ host }) => host);
      const names = [...tools.keys()].filter(
        (tool) => tool === name || (acts?.some((act) => !act.host && act.name === tool) ?? true),
      );
      return [...names, ...policiesAt(OF_CALLS, isAlone ? name : undefined)].map(
        (changed) => `${changed} has changed, and the call to ${name} cannot be run again.`,
      );
    });
  return [
    ...ofCalls,
    ...[...settled].flatMap((point) =>
      policiesAt([point]).map(
        (id) => `${id} has changed, and what was judged at ${point} is not on record.`,
      ),
    ),
    ...[...policies].flatMap(([id, [, now]]) =>
      isRemote(now as Policy) ? `${id} has changed, and a replay does not ask its server.` : [],
    ),
  ];
}

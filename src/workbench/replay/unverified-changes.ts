import type { DefinitionKind, Point } from '../../agent';
import { asVersion } from '../../exchange/versions';
import { concerns, isRemote, type Policy } from '../../policy/policy';
import type { Tool } from '../../tools/tool';
import type { Definition } from '../library/library';
import { policyDecisions, type StepPlayer } from './player';

/** By name, with the definitions before and after. */
export type ChangedDefinitions = Record<DefinitionKind, Map<string, Definition[]>>;

const OF_CALLS: Point[] = ['tool_call', 'tool_result', 'host_call', 'handoff'];

/** The changes that might have mattered to a part of a step which is taken from the recording. */
export function findUnverifiedChanges(
  { step, results, settled }: StepPlayer,
  { tools, policies, agents, scenarios }: ChangedDefinitions,
): string[] {
  const cast = [...agents.keys(), ...scenarios.keys()];
  const used = (name: string): boolean =>
    results.some(({ acts = [] }) => acts.some((act) => act.host && act.name === name));
  const heard = [step.reply, ...results].flatMap(policyDecisions);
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
      return [...names, ...cast, ...policiesAt(OF_CALLS, isAlone ? name : undefined)].map(
        (changed) => `${changed} has changed, and the call to ${name} cannot be run again.`,
      );
    });
  return [
    ...ofCalls,
    ...(step.reply.sealed ? cast : []).map(
      (name) => `${name} has changed, and a greeting or reply is not on record.`,
    ),
    ...(used('model') ? policiesAt(['input', 'output']) : []).map(
      (id) => `${id} has changed, and what a tool asked the model is not judged again.`,
    ),
    ...[...tools].flatMap(([name, versions]) => {
      const [before, now] = (versions as Tool[]).map(
        (tool) => (asVersion('tools', tool)[1] as Tool).program?.hash,
      );
      return used('program') && before !== now
        ? `The program of ${name} has changed, and a replay does not run programs.`
        : [];
    }),
    ...heard.flatMap(({ policy, point, action }) =>
      point === 'input' && action === 'transform' && policies.has(policy)
        ? `${policy} has changed, and what it made of the input is not on record.`
        : [],
    ),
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

import type { DefinitionKind, Point } from '../../agent';
import { toVersionEntry } from '../../exchange/paddock/versions';
import { appliesAt, isRemote, type Policy } from '../../policy/policy';
import type { Tool } from '../../tools/tool';
import type { Definition } from '../library/library';
import { policyDecisions, type StepPlayer } from './player';

/** For each kind, the changed definitions by name, as they were before and after. */
export type ChangedDefinitions = Record<DefinitionKind, Map<string, Definition[]>>;

const CALL_POINTS: Point[] = ['tool_call', 'tool_result', 'host_call', 'handoff'];

/** Lists, in sentences, the changes that a step's replay could not test, because the part of the step
 * that they affect is copied from the recording. */
export function findUnverifiedChanges(
  { step, results, pointsFromRecording }: StepPlayer,
  { tools, policies, agents, scenarios }: ChangedDefinitions,
): string[] {
  const changedAgents = [...agents.keys(), ...scenarios.keys()];
  const usedHostFunction = (name: string): boolean =>
    results.some(({ acts = [] }) => acts.some((subCall) => subCall.host && subCall.name === name));
  const decisions = [step.reply, ...results].flatMap(policyDecisions);
  const changedPoliciesAt = (points: Point[], tool?: string): string[] =>
    [...policies].flatMap(([id, definitions]) => {
      const isAsked = (point: Point): boolean =>
        decisions.some((decision) => decision.policy === id && decision.point === point) ||
        (definitions as Policy[]).some((policy) =>
          appliesAt(policy, point, point === 'handoff' ? undefined : tool),
        );
      return points.some(isAsked) ? id : [];
    });
  const ofSealedCalls = results
    .filter(({ sealed }) => sealed)
    .flatMap(({ name = '', acts }) => {
      // If the sub-calls were removed from the export, the call may have used any other tool.
      const calledNoOtherTool = acts?.every(({ host }) => host);
      const names = [...tools.keys()].filter(
        (tool) =>
          tool === name ||
          (acts?.some((subCall) => !subCall.host && subCall.name === tool) ?? true),
      );
      return [
        ...names,
        ...changedAgents,
        ...changedPoliciesAt(CALL_POINTS, calledNoOtherTool ? name : undefined),
      ].map((changed) => `${changed} has changed, and the call to ${name} cannot be run again.`);
    });
  return [
    ...ofSealedCalls,
    ...(step.reply.sealed ? changedAgents : []).map(
      (name) => `${name} has changed, and a greeting or a reply is missing from the recording.`,
    ),
    ...(usedHostFunction('model') ? changedPoliciesAt(['input', 'output']) : []).map(
      (id) => `${id} has changed, and what a tool asked the model is not judged again.`,
    ),
    ...[...tools].flatMap(([name, versions]) => {
      const [before, now] = (versions as Tool[]).map(
        (tool) => (toVersionEntry('tools', tool)[1] as Tool).program?.hash,
      );
      return usedHostFunction('program') && before !== now
        ? `The program of ${name} has changed, and a replay does not run programs.`
        : [];
    }),
    ...decisions.flatMap(({ policy, point, action }) =>
      point === 'input' && action === 'transform' && policies.has(policy)
        ? `${policy} has changed, and the recording does not hold the input as that policy transformed it.`
        : [],
    ),
    ...[...pointsFromRecording].flatMap((point) =>
      changedPoliciesAt([point]).map(
        (id) =>
          `${id} has changed, and the recording does not hold the value that was judged at ${point}.`,
      ),
    ),
    ...[...policies].flatMap(([id, [, now]]) =>
      isRemote(now as Policy) ? `${id} has changed, and a replay does not ask its server.` : [],
    ),
  ];
}

import type { Message } from '../agent';
import type { StoredDataset } from './archive';
import { listApprovedPolicies } from './from-turn';
import type { Variant } from './variant';

/**
 * Lists the reasons why a run would not repeat the last turn of a branch. `chat` names the agent or
 * scenario that answered, and `dataset` is absent if the case is to start a new dataset.
 */
export function listCaseWarnings(
  branch: readonly Message[],
  chat: Pick<Variant, 'agent' | 'scenario'>,
  dataset?: StoredDataset,
): string[] {
  const variants: Variant[] = dataset?.wishes?.variants ?? [{}];
  const approve = dataset?.wishes?.approve ?? [];
  const answerer = chat.scenario ?? chat.agent;
  const warnings: string[] = [];
  if (dataset && !variants.some(({ scenario, agent }) => (scenario ?? agent) === answerer))
    warnings.push(
      `This chat is answered by ${answerer ?? 'the default agent'}, which no variant of that dataset uses.`,
    );
  for (const policy of listApprovedPolicies(branch)) {
    if (!approve.includes(policy))
      warnings.push(
        `${policy} asked you in this turn. A run denies its questions, unless you list it under Approve.`,
      );
  }
  return warnings;
}

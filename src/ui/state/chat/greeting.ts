import type { UserMessage } from '../../../agent';
import { toResolvedScenario, type AgentSelection } from '../../../workbench/library/agents';
import type { Services } from '../app';

/** What the first agent says before the user does. A greeting that cannot be rendered is marked in the agent's editor. */
export async function renderGreeting(
  { sandbox }: Pick<Services, 'sandbox'>,
  lineup: AgentSelection | undefined,
): Promise<UserMessage['greeted']> {
  if (!lineup) return undefined;
  const { speechOf } = await import('../../../scenarios/speech');
  const agent = lineup.agents[0].definition;
  const { greeting } = await speechOf(await sandbox(), agent, toResolvedScenario(lineup), []);
  return greeting.ok && greeting.value ? { agent: agent.name, text: greeting.value } : undefined;
}

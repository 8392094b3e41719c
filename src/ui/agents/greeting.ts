import type { UserMessage } from '../../agent/conversation/message';
import type { AgentSelection } from '../../workbench/library/agents';
import type { Services } from '../app';

/** What the first agent says before the user does. A greeting that cannot be rendered is marked in the agent's editor. */
export async function greetingOf(
  { sandbox }: Services,
  lineup: AgentSelection | undefined,
): Promise<UserMessage['greeted']> {
  if (!lineup) return undefined;
  const { speechOf } = await import('../../scenarios/speech');
  const agent = lineup.agents[0].definition;
  const troupe = lineup.scenario && {
    scenario: lineup.scenario.definition,
    agents: lineup.agents.map(({ definition }) => definition),
  };
  const { greeting } = await speechOf(await sandbox(), agent, troupe, []);
  return greeting.ok && greeting.value ? { agent: agent.name, text: greeting.value } : undefined;
}

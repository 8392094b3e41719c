import type { UserMessage } from '../../../agent';
import type { Sandbox } from '../../../sandbox/sandbox';
import { toResolvedScenario, type AgentSelection } from '../../../workbench/library/agents';

/**
 * Renders the greeting that opens a chat. A greeting that fails to render is left out here, and the
 * agent's editor shows the error.
 */
export async function renderGreeting(
  sandbox: () => Promise<Sandbox>,
  selection: AgentSelection | undefined,
): Promise<UserMessage['greeted']> {
  if (!selection) return undefined;
  const { renderTemplates } = await import('../../../scenarios/templates');
  const agent = selection.agents[0].definition;
  const { greeting } = await renderTemplates(
    await sandbox(),
    agent,
    toResolvedScenario(selection),
    [],
  );
  return greeting.ok && greeting.value ? { agent: agent.name, text: greeting.value } : undefined;
}

import { listHandoffOptions, type ResolvedScenario } from './handoffs';

/** Lists the ways in which a valid scenario does not do what it seems to say. */
export function listScenarioWarnings(resolved: ResolvedScenario): string[] {
  const { scenario, agents } = resolved;
  const {
    agents: listed = [],
    start_agent,
    handoffs = [],
    agent_overrides = {},
    generic_handoff,
  } = scenario;
  const hasAgent = (name: string): boolean => agents.some((agent) => agent.name === name);
  const mentioned = [
    ...handoffs.flatMap(({ from, to }) => [from, to]),
    ...Object.keys(agent_overrides),
    ...(generic_handoff?.allowed_targets ?? []),
  ];

  const start = agents.find(({ name }) => name === start_agent) ?? agents[0];
  const reached = new Set(start ? [start] : []);
  // The loop also visits the agents that are added to the set while it runs.
  for (const agent of reached)
    for (const { to } of listHandoffOptions(agent, resolved))
      for (const target of agents) if (target.name === to) reached.add(target);
  const unreached = agents.filter((agent) => !reached.has(agent)).map(({ name }) => name);

  return [
    ...listed
      .filter((name) => !hasAgent(name))
      .map((name) => `No agent named ${name} is switched on, so it is left out.`),
    ...[...new Set(mentioned)]
      .filter((name) => !hasAgent(name) && !listed.includes(name))
      .map((name) => `${name} is named here, but is not one of the scenario's agents.`),
    ...(start && start_agent && start.name !== start_agent
      ? [`The start agent ${start_agent} takes no part, so ${start.name} starts.`]
      : []),
    ...(unreached.length > 0
      ? [`Only a tool's own handoff can reach ${unreached.join(', ')}.`]
      : []),
  ];
}

import { listHandoffOptions, type ResolvedScenario } from './handoffs';

/** The ways in which a valid scenario does not do what it seems to say. */
export function listScenarioWarnings(troupe: ResolvedScenario): string[] {
  const { scenario, agents } = troupe;
  const {
    agents: listed = [],
    start_agent,
    handoffs = [],
    agent_overrides = {},
    generic_handoff,
  } = scenario;
  const has = (name: string): boolean => agents.some((agent) => agent.name === name);
  const mentioned = [
    ...handoffs.flatMap(({ from, to }) => [from, to]),
    ...Object.keys(agent_overrides),
    ...(generic_handoff?.allowed_targets ?? []),
  ];

  const start = agents.find(({ name }) => name === start_agent) ?? agents[0];
  const reached = new Set(start ? [start] : []);
  for (const agent of reached)
    for (const { to } of listHandoffOptions(agent, troupe))
      for (const other of agents) if (other.name === to) reached.add(other);
  const unreached = agents.filter((agent) => !reached.has(agent)).map(({ name }) => name);

  return [
    ...listed
      .filter((name) => !has(name))
      .map((name) => `No agent named ${name} is switched on, so it is left out.`),
    ...[...new Set(mentioned)]
      .filter((name) => !has(name) && !listed.includes(name))
      .map((name) => `${name} is named here, but is not one of the scenario's agents.`),
    ...(start && start_agent && start.name !== start_agent
      ? [`The start agent ${start_agent} takes no part, so ${start.name} starts.`]
      : []),
    ...(unreached.length > 0
      ? [`Only a tool's own handoff can reach ${unreached.join(', ')}.`]
      : []),
  ];
}

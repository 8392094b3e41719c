import type { Message } from '../../agent';
import type { Result } from '../../formats/result';
import type { Policy } from '../../policy/policy';
import type { ResolvedScenario } from '../../scenarios/handoffs';
import { listAddedTools, type Agent, type Scenario } from '../../scenarios/scenario';
import type { Chat } from './chat';
import {
  definitionName,
  enabledPolicies,
  enabledTools,
  type ChatSwitches,
  type Definition,
  type Entry,
  type Library,
  type ToolEntry,
} from './library';

/** The agents of a chat. Without a scenario there is exactly one. */
export interface AgentSelection {
  scenario?: Entry<Scenario>;
  /** The first agent starts the conversation. */
  agents: [Entry<Agent>, ...Entry<Agent>[]];
}

/** Among the entries with a name, finds the one that the chat has used, or else the one that is switched on. */
function findUsable<T extends Agent | Scenario>(
  entries: readonly Entry<T>[],
  usedKeys: string[],
  name: string,
): Entry<T> | undefined {
  const named = entries.filter(({ definition }) => definition.name === name);
  return named.find(({ key }) => usedKeys.includes(key)) ?? named.find(({ enabled }) => enabled);
}

/** Finds a scenario's agents in the library. The starting agent comes first. */
export function findScenarioAgents(
  { agents }: Library,
  scenario: Scenario,
  usedKeys: string[] = [],
): Entry<Agent>[] {
  const names = scenario.agents?.length
    ? scenario.agents
    : agents.map(({ definition }) => definition.name);
  const all = [...new Set(names)].flatMap((name) => findUsable(agents, usedKeys, name) ?? []);
  const starts = ({ definition }: Entry<Agent>): number =>
    Number(definition.name === scenario.start_agent);
  return all.sort((a, b) => starts(b) - starts(a));
}

export function resolveScenario(
  library: Library,
  scenario: Scenario,
  usedKeys?: string[],
): ResolvedScenario {
  return {
    scenario,
    agents: findScenarioAgents(library, scenario, usedKeys).map(({ definition }) => definition),
  };
}

export function toResolvedScenario({
  scenario,
  agents,
}: AgentSelection): ResolvedScenario | undefined {
  return (
    scenario && {
      scenario: scenario.definition,
      agents: agents.map(({ definition }) => definition),
    }
  );
}

/** Finds the scenario and the agents that a chat's settings name. Returns nothing for a chat with the
 * default agent. An entry that the chat has already used is found even if it has been renamed. */
export function selectAgents(
  library: Library,
  { settings, cast: usedKeys = [] }: Pick<Chat, 'settings' | 'cast'>,
): Result<AgentSelection> | undefined {
  const findChosen = <T extends Agent | Scenario>(
    entries: readonly Entry<T>[],
    name: string,
  ): Entry<T> | undefined =>
    entries.find(({ key }) => usedKeys.includes(key)) ?? findUsable(entries, usedKeys, name);
  const refuse = (what: string): Result<AgentSelection> => ({
    ok: false,
    message: `${what} is switched on, on the Agents screen.`,
  });

  if (settings.scenario) {
    const scenario = findChosen(library.scenarios, settings.scenario);
    if (!scenario) return refuse(`No scenario named ${settings.scenario}`);
    const [first, ...others] = findScenarioAgents(library, scenario.definition, usedKeys);
    return first
      ? { ok: true, value: { scenario, agents: [first, ...others] } }
      : refuse(`No agent of ${settings.scenario}`);
  }
  if (!settings.agent) return undefined;
  const agent = findChosen(library.agents, settings.agent);
  return agent
    ? { ok: true, value: { agents: [agent] } }
    : refuse(`No agent named ${settings.agent}`);
}

/** The name of the agent that the last handoff on a branch went to. */
export function lastHandoffTarget(branch: readonly Message[]): string | undefined {
  const last = branch.findLast((message) => message.role === 'tool' && !!message.handoff);
  return last?.role === 'tool' ? last.handoff?.to : undefined;
}

/** The agent that takes the step after a branch. If the last handoff went to an agent that no longer exists, the first agent does. */
export function findActiveAgent<T>(
  [first, ...others]: readonly [T, ...T[]],
  branch: readonly Message[],
  nameOf: (agent: T) => string | undefined,
): T {
  const name = lastHandoffTarget(branch);
  return others.find((other) => nameOf(other) === name) ?? first;
}

/** The entries that an agent can name, by name, including entries that are switched off. If several
 * share a name, the one that is on counts, or else the oldest, so an import cannot silently replace it. */
function indexByName<E extends Entry<Definition>>(
  entries: readonly E[],
  kind: keyof Library,
): Map<string, E> {
  const byName = new Map<string, E>();
  for (const entry of entries) {
    const name = definitionName(entry.definition, kind);
    if (!byName.has(name) || entry.enabled) byName.set(name, entry);
  }
  return byName;
}

/** The tools that an agent names or selects by tag, or else the chat's tools, and then those that its scenario adds. */
export function toolsForAgent(
  library: Library,
  chat: ChatSwitches,
  agent?: Agent,
  scenario?: Scenario,
): ToolEntry[] {
  if (!agent) return enabledTools(library, chat);
  const { tools, tool_tags } = agent;
  const byName = indexByName(library.tools, 'tools');
  const named = (names: string[] = []): ToolEntry[] =>
    names.flatMap((name) => byName.get(name) ?? []);
  const tagged = [...byName.values()].filter(({ definition }) =>
    definition.tags?.some((tag) => tool_tags?.includes(tag)),
  );
  const all = [
    ...((tools ?? tool_tags) ? [...named(tools), ...tagged] : enabledTools(library, chat)),
    ...named(listAddedTools(agent, scenario)),
  ];
  return all.filter(
    (entry, index) =>
      index === all.findIndex(({ definition }) => definition.name === entry.definition.name),
  );
}

/** The chat's policies together with the agent's own. It is an error if one of the agent's policies is missing. */
export function policiesForAgent(
  library: Library,
  chat: ChatSwitches,
  agent?: Agent,
): Result<Entry<Policy>[]> {
  const { name, policies = [] } = agent ?? {};
  const byId = indexByName(library.policies, 'policies');
  const missing = policies.find((id) => !byId.has(id));
  if (missing)
    return {
      ok: false,
      message: `${name} needs the policy ${missing}, which is not in the library.`,
    };
  const on = new Set([...enabledPolicies(library, chat), ...policies.map((id) => byId.get(id))]);
  return { ok: true, value: library.policies.filter((entry) => on.has(entry)) };
}

/** The part of a library that a chat's agents consist of and depend on. */
export function libraryForAgents(
  library: Library,
  chat: ChatSwitches,
  { scenario, agents }: AgentSelection,
): Library {
  const definitions = agents.map(({ definition }) => definition);
  const tools = new Set(
    definitions.flatMap((agent) => toolsForAgent(library, chat, agent, scenario?.definition)),
  );
  const byId = indexByName(library.policies, 'policies');
  const policies = new Set(
    definitions.flatMap(({ policies = [] }) => policies.flatMap((id) => byId.get(id) ?? [])),
  );
  return {
    tools: [...tools],
    policies: [...policies],
    agents,
    scenarios: scenario ? [scenario] : [],
  };
}

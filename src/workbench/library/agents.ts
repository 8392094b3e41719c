import type { Message } from '../../agent';
import type { Result } from '../../formats/result';
import type { Policy } from '../../policy/policy';
import type { ResolvedScenario } from '../../scenarios/routes';
import { addedTools, type Agent, type Scenario } from '../../scenarios/scenario';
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

/** The agents of a chat. Without a scenario there is one. */
export interface AgentSelection {
  scenario?: Entry<Scenario>;
  /** The first starts. */
  agents: [Entry<Agent>, ...Entry<Agent>[]];
}

/** Of those with one name, the one that the chat has used, or else the one that is switched on. */
function usable<T extends Agent | Scenario>(
  entries: readonly Entry<T>[],
  cast: string[],
  name: string,
): Entry<T> | undefined {
  const named = entries.filter(({ definition }) => definition.name === name);
  return named.find(({ key }) => cast.includes(key)) ?? named.find(({ enabled }) => enabled);
}

/** The agents that a scenario has in a library, with the one that starts first. */
export function findScenarioAgents(
  { agents }: Library,
  scenario: Scenario,
  cast: string[] = [],
): Entry<Agent>[] {
  const names = scenario.agents?.length
    ? scenario.agents
    : agents.map(({ definition }) => definition.name);
  const all = [...new Set(names)].flatMap((name) => usable(agents, cast, name) ?? []);
  const starts = ({ definition }: Entry<Agent>): number =>
    Number(definition.name === scenario.start_agent);
  return all.sort((a, b) => starts(b) - starts(a));
}

export function resolveScenario(
  library: Library,
  scenario: Scenario,
  cast?: string[],
): ResolvedScenario {
  return {
    scenario,
    agents: findScenarioAgents(library, scenario, cast).map(({ definition }) => definition),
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

/** There is none for a chat with the default agent. What a chat has used stays with it, under any name. */
export function selectAgents(
  library: Library,
  { settings, cast = [] }: Pick<Chat, 'settings' | 'cast'>,
): Result<AgentSelection> | undefined {
  const chosen = <T extends Agent | Scenario>(
    entries: readonly Entry<T>[],
    name: string,
  ): Entry<T> | undefined =>
    entries.find(({ key }) => cast.includes(key)) ?? usable(entries, cast, name);
  const refuse = (what: string): Result<AgentSelection> => ({
    ok: false,
    message: `${what} is switched on, on the Agents screen.`,
  });

  if (settings.scenario) {
    const scenario = chosen(library.scenarios, settings.scenario);
    if (!scenario) return refuse(`No scenario named ${settings.scenario}`);
    const [first, ...others] = findScenarioAgents(library, scenario.definition, cast);
    return first
      ? { ok: true, value: { scenario, agents: [first, ...others] } }
      : refuse(`No agent of ${settings.scenario}`);
  }
  if (!settings.agent) return undefined;
  const agent = chosen(library.agents, settings.agent);
  return agent
    ? { ok: true, value: { agents: [agent] } }
    : refuse(`No agent named ${settings.agent}`);
}

/** The name that the last handoff of a branch went to. */
export function lastHandoffTarget(path: readonly Message[]): string | undefined {
  const last = path.findLast((message) => message.role === 'tool' && !!message.handoff);
  return last?.role === 'tool' ? last.handoff?.to : undefined;
}

/** Who speaks after a branch. If that agent is gone, the first one does. */
export function findActiveAgent<T>(
  [first, ...others]: readonly [T, ...T[]],
  path: readonly Message[],
  nameOf: (one: T) => string | undefined,
): T {
  const name = lastHandoffTarget(path);
  return others.find((other) => nameOf(other) === name) ?? first;
}

/** An agent may name what is switched off. Of namesakes it gets the one that is on, or else the oldest, so that no import takes its place unasked. */
function oneOfEach<E extends Entry<Definition>>(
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

export function toolsForAgent(
  library: Library,
  chat: ChatSwitches,
  agent?: Agent,
  scenario?: Scenario,
): ToolEntry[] {
  if (!agent) return enabledTools(library, chat);
  const { tools, tool_tags } = agent;
  const byName = oneOfEach(library.tools, 'tools');
  const named = (names: string[] = []): ToolEntry[] =>
    names.flatMap((name) => byName.get(name) ?? []);
  const tagged = [...byName.values()].filter(({ definition }) =>
    definition.tags?.some((tag) => tool_tags?.includes(tag)),
  );
  const all = [
    ...((tools ?? tool_tags) ? [...named(tools), ...tagged] : enabledTools(library, chat)),
    ...named(addedTools(agent, scenario)),
  ];
  return all.filter(
    (entry, index) =>
      index === all.findIndex(({ definition }) => definition.name === entry.definition.name),
  );
}

/** An agent's policies come on top of the chat's. It does not answer without one of them. */
export function policiesForAgent(
  library: Library,
  chat: ChatSwitches,
  agent?: Agent,
): Result<Entry<Policy>[]> {
  const { name, policies = [] } = agent ?? {};
  const byId = oneOfEach(library.policies, 'policies');
  const missing = policies.find((id) => !byId.has(id));
  if (missing)
    return { ok: false, message: `${name} needs the policy ${missing}, which is not here.` };
  const on = new Set([...enabledPolicies(library, chat), ...policies.map((id) => byId.get(id))]);
  return { ok: true, value: library.policies.filter((entry) => on.has(entry)) };
}

/** All that a lineup is made of, and needs. */
export function libraryForAgents(
  library: Library,
  chat: ChatSwitches,
  { scenario, agents }: AgentSelection,
): Library {
  const definitions = agents.map(({ definition }) => definition);
  const tools = new Set(
    definitions.flatMap((agent) => toolsForAgent(library, chat, agent, scenario?.definition)),
  );
  const byId = oneOfEach(library.policies, 'policies');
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

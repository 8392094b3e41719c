import type { Settings, Think } from '../agent';
import type { JsonObject } from '../formats/json';

/** The fields are named as in the YAML of the ART voice agent accelerator, where it has them. */
export interface Agent {
  name: string;
  description?: string;
  /** These three are templates in Jinja. */
  prompt?: string;
  greeting?: string;
  return_greeting?: string;
  /** Absent for the chat's. */
  model?: string;
  options?: JsonObject;
  think?: Think;
  /** Its tools are those with one of these names or tags. With neither list, it has the chat's. */
  tools?: string[];
  tool_tags?: string[];
  /** The ids of policies that bind it beside the chat's. */
  policies?: string[];
  /** The name of the tool by which other agents reach it. */
  trigger?: string;
  voice?: { name?: string; rate?: string };
  template_vars?: JsonObject;
  /** Variables that a scenario outranks. */
  default_vars?: JsonObject;
}

export const HANDOFF_TYPES = ['announced', 'discrete'] as const;
export type HandoffType = (typeof HANDOFF_TYPES)[number];

export interface HandoffEdge {
  from: string;
  to: string;
  tool?: string;
  type?: HandoffType;
  share_context?: boolean;
  /** When to take it, in words for the model. */
  handoff_condition?: string;
  context_vars?: JsonObject;
}

/** What a scenario changes of an agent. Any other key is a variable. */
export interface AgentOverride extends Pick<
  Agent,
  'description' | 'greeting' | 'return_greeting' | 'voice' | 'template_vars'
> {
  add_tools?: string[];
}

export interface Scenario {
  name: string;
  description?: string;
  icon?: string;
  /** Empty for every agent that is switched on. */
  agents?: string[];
  start_agent?: string;
  template_vars?: JsonObject;
  agent_defaults?: AgentOverride;
  agent_overrides?: Record<string, AgentOverride>;
  /** For a handoff by name that follows no edge. */
  handoff_type?: HandoffType;
  handoffs?: HandoffEdge[];
  generic_handoff?: {
    enabled?: boolean;
    allowed_targets?: string[];
    default_type?: HandoffType;
    share_context?: boolean;
  };
  /** First messages to offer. */
  suggestions?: string[];
  /** Texts, by name, for a chat that starts with no files of its own. */
  sample_files?: Record<string, string>;
}

/** The changes for every agent, and then those for this one. */
export function listOverrides(
  { agent_defaults, agent_overrides = {} }: Scenario,
  { name }: Agent,
): [AgentOverride, AgentOverride] {
  return [
    agent_defaults ?? {},
    (Object.hasOwn(agent_overrides, name) && agent_overrides[name]) || {},
  ];
}

/** An agent as it is in a scenario, its variables aside. */
export function applyOverrides(agent: Agent, scenario: Scenario | undefined): Agent {
  return (scenario ? listOverrides(scenario, agent) : []).reduce<Agent>(
    (changed, { description, greeting, return_greeting, voice }) => ({
      ...changed,
      description: description ?? changed.description,
      greeting: greeting ?? changed.greeting,
      return_greeting: return_greeting ?? changed.return_greeting,
      voice: voice ? { ...changed.voice, ...voice } : changed.voice,
    }),
    agent,
  );
}

export function listAddedTools(agent: Agent, scenario: Scenario | undefined): string[] {
  return scenario ? listOverrides(scenario, agent).flatMap(({ add_tools = [] }) => add_tools) : [];
}

/** An agent that does what a plain chat does. Whatever in its prompt looks like Jinja stays text. */
export function createAgentFromSettings(
  name: string,
  { system, model, options, think }: Settings,
  tools: string[],
): Agent {
  const prompt = system?.replace(/\{[{%#]/g, (opening) => `{{ '${opening}' }}`);
  return { name, prompt, model, options, think, tools };
}

/** A scenario after one of its agents has been given another name. */
export function withAgentRenamed(scenario: Scenario, before: string, after: string): Scenario {
  const name = (one: string): string => (one === before ? after : one);
  const { agents, start_agent, handoffs, agent_overrides, generic_handoff: generic } = scenario;
  return {
    ...scenario,
    ...(agents && { agents: agents.map(name) }),
    ...(start_agent && { start_agent: name(start_agent) }),
    ...(handoffs && {
      handoffs: handoffs.map((edge) => ({ ...edge, from: name(edge.from), to: name(edge.to) })),
    }),
    ...(agent_overrides && {
      agent_overrides: Object.fromEntries(
        Object.entries(agent_overrides).map(([one, changes]) => [name(one), changes]),
      ),
    }),
    ...(generic?.allowed_targets && {
      generic_handoff: { ...generic, allowed_targets: generic.allowed_targets.map(name) },
    }),
  };
}

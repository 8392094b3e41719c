import type { Settings, TextAttachment, Think } from '../agent';
import type { JsonObject } from '../formats/json';

/**
 * An agent's definition. Where the YAML of Azure's ART voice agent accelerator has a field, the
 * same name is used.
 */
export interface Agent {
  name: string;
  description?: string;
  /** `prompt`, `greeting` and `return_greeting` are Jinja templates. */
  prompt?: string;
  greeting?: string;
  return_greeting?: string;
  /** The default is the chat's model. */
  model?: string;
  options?: JsonObject;
  think?: Think;
  /**
   * The agent gets the tools with these names or tags. With neither list, it gets the chat's tools.
   */
  tools?: string[];
  tool_tags?: string[];
  /** The ids of policies that apply to this agent in addition to the chat's. */
  policies?: string[];
  /** Documents and tables that the agent has in every chat. */
  attached_documents?: TextAttachment[];
  /** The name of the tool with which other agents hand over to this one. */
  trigger?: string;
  voice?: { name?: string; rate?: string };
  template_vars?: JsonObject;
  /** Template variables that a scenario's variables override. */
  default_vars?: JsonObject;
}

/** After an announced handoff, the new agent greets the user. After a discrete one, it does not. */
export const HANDOFF_TYPES = ['announced', 'discrete'] as const;
export type HandoffType = (typeof HANDOFF_TYPES)[number];

export interface HandoffEdge {
  from: string;
  to: string;
  tool?: string;
  type?: HandoffType;
  share_context?: boolean;
  /** Tells the model when to make this handoff. */
  handoff_condition?: string;
  context_vars?: JsonObject;
}

/** A scenario's changes to an agent. Any other key is a template variable. */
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
  /** An empty list means every enabled agent. */
  agents?: string[];
  start_agent?: string;
  template_vars?: JsonObject;
  agent_defaults?: AgentOverride;
  agent_overrides?: Record<string, AgentOverride>;
  /** The type of a handoff that uses a named tool and follows no edge. */
  handoff_type?: HandoffType;
  handoffs?: HandoffEdge[];
  generic_handoff?: {
    enabled?: boolean;
    allowed_targets?: string[];
    default_type?: HandoffType;
    share_context?: boolean;
  };
  /** First messages to suggest to the user. */
  suggestions?: string[];
  /** Text files, by name, for a chat that starts with no files of its own. */
  sample_files?: Record<string, string>;
}

/** Gives a scenario's overrides for all agents, and then its overrides for this agent. */
export function listOverrides(
  { agent_defaults, agent_overrides = {} }: Scenario,
  { name }: Agent,
): [AgentOverride, AgentOverride] {
  return [
    agent_defaults ?? {},
    (Object.hasOwn(agent_overrides, name) && agent_overrides[name]) || {},
  ];
}

/** Applies a scenario's overrides to an agent, except for variables and added tools. */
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

/**
 * Creates an agent that behaves like a plain chat. Anything in the prompt that looks like Jinja is
 * escaped.
 */
export function createAgentFromSettings(
  name: string,
  { system, model, options, think }: Settings,
  tools: string[],
): Agent {
  const prompt = system?.replace(/\{[{%#]/g, (opening) => `{{ '${opening}' }}`);
  return { name, prompt, model, options, think, tools };
}

/** Updates every mention of an agent in a scenario after the agent is renamed. */
export function withAgentRenamed(scenario: Scenario, before: string, after: string): Scenario {
  const rename = (current: string): string => (current === before ? after : current);
  const { agents, start_agent, handoffs, agent_overrides, generic_handoff: generic } = scenario;
  return {
    ...scenario,
    ...(agents && { agents: agents.map(rename) }),
    ...(start_agent && { start_agent: rename(start_agent) }),
    ...(handoffs && {
      handoffs: handoffs.map((edge) => ({ ...edge, from: rename(edge.from), to: rename(edge.to) })),
    }),
    ...(agent_overrides && {
      agent_overrides: Object.fromEntries(
        Object.entries(agent_overrides).map(([agentName, changes]) => [rename(agentName), changes]),
      ),
    }),
    ...(generic?.allowed_targets && {
      generic_handoff: { ...generic, allowed_targets: generic.allowed_targets.map(rename) },
    }),
  };
}

import type { Settings } from '../../agent';
import { InputError } from '../../formats/result';
import type { ModelInfo } from '../../models/server/model-info';
import type { Policy } from '../../policy/policy';
import type { Agent } from '../../scenarios/scenario';
import {
  policiesForAgent,
  selectAgents,
  toolsForAgent,
  type AgentSelection,
} from '../library/agents';
import type { Chat } from '../library/chat';
import type { ToolEntry } from '../library/library';
import { wantedModelName, withGuidance } from './model-choice';
import type { Runtime } from './runtime';

/** An agent, with the model, tools and policies that it has in one chat. */
export interface ReadyAgent {
  /** Absent for the default agent. */
  agent?: Agent;
  model: ModelInfo;
  tools: ToolEntry[];
  policies: Policy[];
}

export interface ReadyAgents {
  /** Absent if the default agent answers. */
  selection?: AgentSelection;
  /** The first agent starts the conversation. */
  agents: [ReadyAgent, ...ReadyAgent[]];
  /** The name of the model to store in the chat's settings. */
  chatModel: string;
}

export type ChatConfig = Pick<Chat, 'settings' | 'tools' | 'policies' | 'cast'>;

/**
 * Finds everything that a chat's agents need, and sends nothing. Throws an `InputError` if an agent
 * or one of its policies is missing, and whatever `chooseModel` throws if a model is.
 */
export function prepareAgents(runtime: Runtime, chat: ChatConfig): ReadyAgents {
  const { library } = runtime;
  const { settings } = chat;
  const selected = selectAgents(library, chat);
  if (selected?.ok === false) throw new InputError(describeMissingAgents(runtime, settings));
  const selection = selected?.value;

  function prepare(agent?: Agent): ReadyAgent {
    const policies = policiesForAgent(library, chat, agent);
    if (!policies.ok) throw new InputError(policies.message);
    const model = runtime.chooseModel(wantedModelName(settings, agent));
    return {
      agent,
      model: withGuidance(model, runtime.callModeOf?.(model) ?? 'native'),
      tools: toolsForAgent(library, chat, agent, selection?.scenario?.definition),
      policies: policies.value.map(({ definition }) => definition),
    };
  }
  const [first, ...others] = selection?.agents.map(({ definition }) => definition) ?? [];
  const agents: ReadyAgents['agents'] = [prepare(first), ...others.map(prepare)];

  // If every agent names its own model, there may be no default model to fall back on.
  const usesChatModel = agents.find(({ agent }) => settings.oneModel || !agent?.model);
  const chatModel = usesChatModel?.model.name ?? settings.model ?? agents[0].model.name;
  return { selection, agents, chatModel };
}

function describeMissingAgents({ library }: Runtime, { scenario, agent }: Settings): string {
  const kind = scenario ? 'scenarios' : 'agents';
  const names = library[kind].map(({ definition }) => definition.name).join(', ') || 'none';
  const problem = scenario
    ? `The scenario ${JSON.stringify(scenario)} was not found, or has no agents.`
    : `The agent ${JSON.stringify(agent)} was not found.`;
  return `${problem} Available ${kind}: ${names}.`;
}

import type { Message } from '../../agent/conversation/message';
import type { Settings } from '../../agent/conversation/settings';
import { untilStopped, type Model, type ModelFailure } from '../../agent/turn/model';
import type { StepConfig } from '../../agent/turn/turn';
import type { ModelInfo } from '../../models/catalog';
import type { Policy } from '../../policy/policy';
import {
  handoffTools,
  routeFrom,
  type HandoffTool,
  type ResolvedScenario,
} from '../../scenarios/routes';
import type { Agent, Scenario } from '../../scenarios/scenario';
import { briefingFor } from '../../scenarios/speech';
import type { InstalledTool } from '../../tools/environment';
import { createToolbox } from '../../tools/toolbox';
import {
  findActiveAgent,
  policiesForAgent,
  toolsForAgent,
  type AgentSelection,
} from '../library/agents';
import type { ChatSwitches, Entry, Library, ToolEntry } from '../library/library';
import { contextWindow, fitToModel, withAgentSettings } from './model-choice';
import { createChatGuard } from './policies';
import type { Bench } from './start-turn';

/** An agent, with what it works with. */
export interface Member {
  agent: Agent;
  tools: readonly InstalledTool[];
  policies: readonly Policy[];
  model: Model;
  info: ModelInfo;
  /** The context that the server gives that model unasked, if that is known. */
  usualWindow?: number;
}

export interface Cast {
  scenario?: Scenario;
  /** The first starts. */
  members: readonly [Member, ...Member[]];
}

/** `equip` gives an agent its model, and makes its tools ready. It throws if an agent lacks a policy. */
export async function castOf(
  library: Library,
  chat: ChatSwitches,
  { scenario, agents: [first, ...others] }: AgentSelection,
  equip: (agent: Agent, tools: ToolEntry[]) => Promise<Omit<Member, 'agent' | 'policies'>>,
): Promise<Cast> {
  async function memberOf({ definition: agent }: Entry<Agent>): Promise<Member> {
    const policies = policiesForAgent(library, chat, agent);
    if (!policies.ok) throw new Error(policies.message);
    return {
      ...(await equip(agent, toolsForAgent(library, chat, agent, scenario?.definition))),
      agent,
      policies: policies.value.map(({ definition }) => definition),
    };
  }
  return {
    scenario: scenario?.definition,
    members: await Promise.all([memberOf(first), ...others.map(memberOf)]),
  };
}

/** A model that cannot be asked, and says why. */
export function failing({ name, simulated }: Omit<Model, 'reply'>, failure: ModelFailure): Model {
  return {
    name,
    simulated,
    reply: (_request, signal) => untilStopped([{ type: 'failed', failure }], signal),
  };
}

export function speakersOf(
  bench: Bench,
  { scenario, members }: Cast,
  chat: Settings,
): (path: readonly Message[]) => Promise<StepConfig> {
  const troupe = scenario && { scenario, agents: members.map(({ agent }) => agent) };
  const made = new Map<Member, StepConfig>();
  return async (path) => {
    const member = findActiveAgent(members, path, ({ agent }) => agent.name);
    const speaker = made.get(member) ?? speakerFor(bench, member, troupe, chat);
    made.set(member, speaker);
    const briefing = await briefingFor(bench.environment.sandbox, member.agent, troupe, path);
    if (!briefing.ok)
      return {
        ...speaker,
        model: failing(speaker.model, { kind: 'refused', message: briefing.message }),
      };
    const { system, greeting } = briefing.value;
    return {
      ...speaker,
      greeting,
      settings: { ...speaker.settings, system: [system, chat.system].filter(Boolean).join('\n\n') },
    };
  };
}

function speakerFor(
  bench: Bench,
  { agent, tools: own, policies, model, info, usualWindow }: Member,
  troupe: ResolvedScenario | undefined,
  chat: Settings,
): StepConfig {
  const isFree = ({ name }: HandoffTool): boolean => !own.some(({ tool }) => tool.name === name);
  const builtIn = troupe ? handoffTools(agent, troupe).filter(isFree) : [];
  const { tools, settings } = fitToModel(info, {
    history: [],
    tools: [...own, ...builtIn],
    settings: withAgentSettings(agent, chat),
  });
  return {
    agent: agent.name,
    settings,
    model: {
      ...model,
      reply: (request, signal) =>
        model.reply(
          {
            ...request,
            messages: fitToModel(info, { history: request.messages, tools: [], settings }).history,
          },
          signal,
        ),
    },
    toolbox: createToolbox(tools, bench.environment, settings.codeMode),
    guard: createChatGuard({ ...bench, policies }, bench.conversation, agent.name),
    window: contextWindow(info, settings, usualWindow),
    route: troupe && routeFrom(agent, troupe),
  };
}

import { untilStopped, type Model, type ModelFailure } from '../agent/model';
import type { Message } from '../agent/message';
import type { Settings } from '../agent/settings';
import type { Speaker } from '../agent/turn';
import type { ModelInfo } from '../models/catalog';
import type { Policy } from '../policy/policy';
import { handoffTools, routeFrom, type HandoffTool, type Troupe } from '../scenarios/routes';
import type { Agent, Scenario } from '../scenarios/scenario';
import { briefingFor } from '../scenarios/speech';
import { createToolbox } from '../tools/toolbox';
import type { Installed } from '../tools/world';
import type { Entry, Library, Switches, ToolEntry } from './library';
import { activeIn, policiesFor, toolsFor, type Lineup } from './lineup';
import { fitToModel, settingsFor, windowOf } from './model-choice';
import { guardFor } from './policing';
import type { Bench } from './turn';

/** An agent, with what it works with. */
export interface Member {
  agent: Agent;
  tools: readonly Installed[];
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
  chat: Switches,
  { scenario, agents: [first, ...others] }: Lineup,
  equip: (agent: Agent, tools: ToolEntry[]) => Promise<Omit<Member, 'agent' | 'policies'>>,
): Promise<Cast> {
  async function memberOf({ definition: agent }: Entry<Agent>): Promise<Member> {
    const policies = policiesFor(library, chat, agent);
    if (!policies.ok) throw new Error(policies.message);
    return {
      ...(await equip(agent, toolsFor(library, chat, agent, scenario?.definition))),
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
): (path: readonly Message[]) => Promise<Speaker> {
  const troupe = scenario && { scenario, agents: members.map(({ agent }) => agent) };
  const made = new Map<Member, Speaker>();
  return async (path) => {
    const member = activeIn(members, path, ({ agent }) => agent.name);
    const speaker = made.get(member) ?? speakerFor(bench, member, troupe, chat);
    made.set(member, speaker);
    const briefing = await briefingFor(bench.world.sandbox, member.agent, troupe, path);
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
  troupe: Troupe | undefined,
  chat: Settings,
): Speaker {
  const isFree = ({ name }: HandoffTool): boolean => !own.some(({ tool }) => tool.name === name);
  const builtIn = troupe ? handoffTools(agent, troupe).filter(isFree) : [];
  const { tools, settings } = fitToModel(info, {
    history: [],
    tools: [...own, ...builtIn],
    settings: settingsFor(agent, chat),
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
    toolbox: createToolbox(tools, bench.world, settings.codeMode),
    guard: guardFor({ ...bench, policies }, bench.conversation, agent.name),
    window: windowOf(info, settings, usualWindow),
    route: troupe && routeFrom(agent, troupe),
  };
}

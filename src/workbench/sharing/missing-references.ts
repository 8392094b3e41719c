import { findMissingPromptPath, findRequestedModel } from '../../exchange/art';
import type { Bundle } from '../../exchange/paddock/bundle';
import { findModel, type ModelInfo } from '../../models/server/model-info';
import { findHandoffTarget, GENERIC_HANDOFF_TOOL } from '../../scenarios/handoffs';
import {
  listAddedTools,
  type Agent,
  type AgentOverride,
  type Scenario,
} from '../../scenarios/scenario';
import { definitionName, type Library } from '../library/library';

/** Something that an imported agent refers to, and that is neither in the imported file nor in this browser. */
export interface MissingReference {
  kind: 'tool' | 'model' | 'prompt' | 'policy';
  /** For a prompt, this is the agent's name. */
  name: string;
  /** The agents that refer to it. For a prompt, this is the name of the missing file. */
  neededBy: string[];
  /** For a model: the agent keeps this name unless the user maps it. A cloud deployment's name from an ART file is dropped instead. */
  isKept?: boolean;
}

/** The user's replacements, by `referenceKey`: another name, or the text of a prompt. */
export type ReferenceMapping = Partial<Record<string, string>>;

export const referenceKey = ({ kind, name }: Pick<MissingReference, 'kind' | 'name'>): string =>
  `${kind} ${name}`;

/** Says what will happen if the user does not replace a missing reference. */
export function describeMissingReference({
  kind,
  name,
  neededBy,
  isKept,
}: MissingReference): string {
  return {
    tool: `The tool ${name} is not in the library, so the agent will not have it.`,
    model: `The model ${name} is not installed on this server.${isKept ? '' : " The chat's model will answer instead."}`,
    prompt: `The prompt file ${neededBy.join()} is missing. The agent's description will be used as its prompt.`,
    policy: `The policy ${name} is not in the library. The agent will not answer until you add it.`,
  }[kind];
}

export function findMissingReferences(
  bundle: Pick<Bundle, 'tools' | 'policies' | 'agents' | 'scenarios'>,
  library: Library,
  models: readonly ModelInfo[],
): MissingReference[] {
  const available = <K extends keyof Library>(kind: K): Bundle[K] =>
    [...bundle[kind], ...library[kind].map(({ definition }) => definition)] as Bundle[K];
  const names = (kind: 'tools' | 'policies'): string[] =>
    available(kind).map((definition) => definitionName(definition, kind));
  const [tools, policies, agents] = [names('tools'), names('policies'), available('agents')];
  const isHandoff = (tool: string): boolean =>
    tool === GENERIC_HANDOFF_TOOL ||
    [{ name: '' }, ...available('scenarios')].some((scenario) =>
      findHandoffTarget(tool, { scenario, agents }),
    );

  const missing = new Map<string, MissingReference>();
  function add(kind: MissingReference['kind'], name: string, by: string, isKept?: boolean): void {
    const { neededBy = [] } = missing.get(referenceKey({ kind, name })) ?? {};
    missing.set(referenceKey({ kind, name }), {
      kind,
      name,
      isKept,
      neededBy: [...new Set([...neededBy, by])],
    });
  }
  for (const agent of bundle.agents) {
    const wanted = [
      ...(agent.tools ?? []),
      ...bundle.scenarios.flatMap((scenario) => listAddedTools(agent, scenario)),
    ];
    const [model, file] = [findRequestedModel(agent), findMissingPromptPath(agent)];
    for (const tool of wanted)
      if (!tools.includes(tool) && !isHandoff(tool)) add('tool', tool, agent.name);
    for (const id of agent.policies ?? [])
      if (!policies.includes(id)) add('policy', id, agent.name);
    if (model && !findModel(models, model)) add('model', model, agent.name, !!agent.model);
    if (file) add('prompt', agent.name, file);
  }
  return [...missing.values()];
}

/** Applies the user's replacements. An agent whose model is mapped to the empty name uses the chat's model. */
export function withMapping(bundle: Bundle, mapping: ReferenceMapping): Bundle {
  const mapTools = (names: string[] | undefined): string[] | undefined =>
    names?.map((name) => mapping[`tool ${name}`] || name);
  const mapOverride = (override: AgentOverride): AgentOverride => ({
    ...override,
    ...(override.add_tools && { add_tools: mapTools(override.add_tools) }),
  });

  function mapAgent(agent: Agent): Agent {
    const model = mapping[`model ${findRequestedModel(agent)}`] ?? agent.model;
    return {
      ...agent,
      tools: mapTools(agent.tools),
      model: model || undefined,
      prompt: mapping[`prompt ${agent.name}`]?.trim() || agent.prompt,
    };
  }
  function mapScenario(scenario: Scenario): Scenario {
    const { agent_defaults, agent_overrides } = scenario;
    return {
      ...scenario,
      agent_defaults: agent_defaults && mapOverride(agent_defaults),
      agent_overrides:
        agent_overrides &&
        Object.fromEntries(
          Object.entries(agent_overrides).map(([name, override]) => [name, mapOverride(override)]),
        ),
    };
  }
  return {
    ...bundle,
    agents: bundle.agents.map(mapAgent),
    scenarios: bundle.scenarios.map(mapScenario),
  };
}

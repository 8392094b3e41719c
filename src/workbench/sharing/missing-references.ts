import { missingPromptOf, wantedModelOf } from '../../exchange/art';
import type { Bundle } from '../../exchange/bundle';
import { findModel, type ModelInfo } from '../../models/server/model-info';
import { GENERIC_TOOL, targetOf } from '../../scenarios/routes';
import { addedTools, type Agent, type Override, type Scenario } from '../../scenarios/scenario';
import { definitionName, type Library } from '../library/library';

/** Something that agents name, and that is neither in their file nor here. */
export interface MissingReference {
  kind: 'tool' | 'model' | 'prompt' | 'policy';
  /** For a prompt, that of its agent. */
  name: string;
  /** For a prompt, its file. */
  neededBy: string[];
  /** A model that is asked for by its name here, and not by a cloud's, is kept unless it is mapped. */
  isKept?: boolean;
}

/** By `keyOf` a gap: another name, or for a prompt its text. */
export type ReferenceMapping = Partial<Record<string, string>>;

export const referenceKey = ({ kind, name }: Pick<MissingReference, 'kind' | 'name'>): string =>
  `${kind} ${name}`;

/** What comes of a gap that is left as it is. */
export function describeMissingReference({
  kind,
  name,
  neededBy,
  isKept,
}: MissingReference): string {
  return {
    tool: `The tool ${name} is not here, so it is not offered.`,
    model: `The model ${name} is not on the server${isKept ? '' : ", so the chat's answers"}.`,
    prompt: `The prompt file ${neededBy.join()} was not there, so the description stands in.`,
    policy: `The policy ${name} is not here, and the agent does not answer without it.`,
  }[kind];
}

export function findMissingReferences(
  bundle: Pick<Bundle, 'tools' | 'policies' | 'agents' | 'scenarios'>,
  library: Library,
  models: readonly ModelInfo[],
): MissingReference[] {
  const here = <K extends keyof Library>(kind: K): Bundle[K] =>
    [...bundle[kind], ...library[kind].map(({ definition }) => definition)] as Bundle[K];
  const names = (kind: 'tools' | 'policies'): string[] =>
    here(kind).map((definition) => definitionName(definition, kind));
  const [tools, policies, agents] = [names('tools'), names('policies'), here('agents')];
  const isHandoff = (tool: string): boolean =>
    tool === GENERIC_TOOL ||
    [{ name: '' }, ...here('scenarios')].some((scenario) => targetOf(tool, { scenario, agents }));

  const gaps = new Map<string, MissingReference>();
  function add(kind: MissingReference['kind'], name: string, by: string, isKept?: boolean): void {
    const { neededBy = [] } = gaps.get(referenceKey({ kind, name })) ?? {};
    gaps.set(referenceKey({ kind, name }), {
      kind,
      name,
      isKept,
      neededBy: [...new Set([...neededBy, by])],
    });
  }
  for (const agent of bundle.agents) {
    const wanted = [
      ...(agent.tools ?? []),
      ...bundle.scenarios.flatMap((scenario) => addedTools(agent, scenario)),
    ];
    const [model, file] = [wantedModelOf(agent), missingPromptOf(agent)];
    for (const tool of wanted)
      if (!tools.includes(tool) && !isHandoff(tool)) add('tool', tool, agent.name);
    for (const id of agent.policies ?? [])
      if (!policies.includes(id)) add('policy', id, agent.name);
    if (model && !findModel(models, model)) add('model', model, agent.name, !!agent.model);
    if (file) add('prompt', agent.name, file);
  }
  return [...gaps.values()];
}

/** A model that is mapped to the empty name gives way to the chat's. Any other gap that is not mapped stays as it is. */
export function withMapping(bundle: Bundle, mapping: ReferenceMapping): Bundle {
  const tools = (names: string[] | undefined): string[] | undefined =>
    names?.map((name) => mapping[`tool ${name}`] || name);
  const override = (one: Override): Override => ({
    ...one,
    ...(one.add_tools && { add_tools: tools(one.add_tools) }),
  });

  function agentOf(agent: Agent): Agent {
    const model = mapping[`model ${wantedModelOf(agent)}`] ?? agent.model;
    return {
      ...agent,
      tools: tools(agent.tools),
      model: model || undefined,
      prompt: mapping[`prompt ${agent.name}`]?.trim() || agent.prompt,
    };
  }
  function scenarioOf(scenario: Scenario): Scenario {
    const { agent_defaults, agent_overrides } = scenario;
    return {
      ...scenario,
      agent_defaults: agent_defaults && override(agent_defaults),
      agent_overrides:
        agent_overrides &&
        Object.fromEntries(
          Object.entries(agent_overrides).map(([name, one]) => [name, override(one)]),
        ),
    };
  }
  return {
    ...bundle,
    agents: bundle.agents.map(agentOf),
    scenarios: bundle.scenarios.map(scenarioOf),
  };
}

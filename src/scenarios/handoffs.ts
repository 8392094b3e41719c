import { RUN_CODE, type HandoffRouter, type ToolSpec } from '../agent';
import type { JsonObject } from '../formats/json';
import { listAddedTools, type Agent, type HandoffEdge, type Scenario } from './scenario';

export const GENERIC_HANDOFF_TOOL = 'handoff_to_agent';

/** A scenario, with the definitions of those of its agents that exist. */
export interface ResolvedScenario {
  scenario: Scenario;
  agents: readonly Agent[];
}

/**
 * A handoff that an agent is offered. Without `edge`, it goes through the target's trigger or the
 * generic tool.
 */
export interface HandoffOption {
  from: string;
  to: string;
  tool?: string;
  edge?: HandoffEdge;
}

/** Finds the agent that a named handoff tool leads to, whoever calls the tool. */
export function findHandoffTarget(
  tool: string,
  { scenario, agents }: ResolvedScenario,
): string | undefined {
  return (
    scenario.handoffs?.find((edge) => edge.tool === tool)?.to ??
    agents.find(({ trigger }) => trigger === tool)?.name
  );
}

/**
 * Lists every handoff that an agent is offered: by an edge, by a named tool, or by the generic
 * tool.
 */
export function listHandoffOptions(agent: Agent, resolved: ResolvedScenario): HandoffOption[] {
  const { scenario, agents } = resolved;
  const { handoffs = [], generic_handoff: { enabled, allowed_targets = [] } = {} } = scenario;
  const from = agent.name;
  const edges = handoffs
    .filter((edge) => edge.from === from)
    .map((edge): HandoffOption => ({ from, to: edge.to, tool: edge.tool, edge }));
  const named = [...new Set([...(agent.tools ?? []), ...listAddedTools(agent, scenario)])]
    .filter((tool) => !edges.some((option) => option.tool === tool))
    .map((tool) => ({ from, to: findHandoffTarget(tool, resolved) ?? '', tool }));
  const targets = allowed_targets.length > 0 ? allowed_targets : agents.map(({ name }) => name);
  const unnamed = (enabled ? targets : [])
    .filter((to) => !edges.some((option) => option.to === to))
    .map((to) => ({ from, to }));
  return [...edges, ...named, ...unnamed].filter(
    ({ to }) => to !== from && agents.some(({ name }) => name === to),
  );
}

const isGeneric = ({ edge, tool }: HandoffOption): boolean => !!edge || !tool;

const listGenericTargets = (options: HandoffOption[]): string[] => [
  ...new Set(options.filter(isGeneric).map(({ to }) => to)),
];

export interface HandoffTool extends ToolSpec {
  run: (args: JsonObject) => JsonObject;
}

const REASON = { type: 'string', description: 'Why, in one line' };
const CONTEXT = { type: 'object', description: 'What the next agent should know' };

/**
 * Builds the tools with which an agent hands over. Each only returns a result that requests a
 * handoff, as a user's tool can too.
 */
export function buildHandoffTools(agent: Agent, resolved: ResolvedScenario): HandoffTool[] {
  const options = listHandoffOptions(agent, resolved);
  const requestHandoffTo =
    (target: string | undefined) =>
    ({
      target_agent = '',
      reason = '',
      context = {},
      ...extraArguments
    }: JsonObject): JsonObject => ({
      handoff: true,
      target_agent: target ?? target_agent,
      handoff_summary: reason,
      handoff_context: { ...extraArguments, ...(context as JsonObject) },
    });
  // If two options share a tool, the first one decides its target.
  const named = new Map(
    options
      .toReversed()
      .flatMap(({ tool, to }) =>
        tool && tool !== GENERIC_HANDOFF_TOOL ? [[tool, to] as const] : [],
      ),
  );
  const tools = [...named].reverse().map(([name, to]) => ({
    name,
    description: `Hand the conversation over to ${to}.`,
    parameters: { type: 'object', properties: { reason: REASON, context: CONTEXT } },
    run: requestHandoffTo(to),
  }));
  const targets = listGenericTargets(options);
  if (targets.length === 0) return tools;
  const properties = {
    target_agent: { type: 'string', description: `One of: ${targets.join(', ')}` },
    reason: REASON,
    context: CONTEXT,
  };
  const parameters = { type: 'object', properties, required: ['target_agent', 'reason'] };
  return [
    ...tools,
    {
      name: GENERIC_HANDOFF_TOOL,
      description: 'Hand the conversation over to another agent.',
      parameters,
      run: requestHandoffTo(undefined),
    },
  ];
}

/**
 * Creates the check that decides whether a requested handoff happens. A tool's own handoff may go
 * to any agent of the scenario. If the model picks the target, with the generic tool or in a
 * script, only the generic tool's targets are allowed.
 */
export function createHandoffRouter(agent: Agent, resolved: ResolvedScenario): HandoffRouter {
  const { scenario, agents } = resolved;
  const { handoffs = [], generic_handoff: generic = {} } = scenario;
  const from = agent.name;
  return (tool, to) => {
    const modelPicksTarget = tool === GENERIC_HANDOFF_TOOL || tool === RUN_CODE;
    const allowedTargets = modelPicksTarget
      ? listGenericTargets(listHandoffOptions(agent, resolved))
      : agents.map(({ name }) => name).filter((name) => name !== from);
    if (!allowedTargets.includes(to)) {
      const advice =
        allowedTargets.length > 0
          ? `You can hand over to: ${allowedTargets.join(', ')}.`
          : 'Answer it yourself.';
      return { ok: false, message: `${explainRefusal(from, to, agents)}. ${advice}` };
    }
    const toTarget = handoffs.filter((edge) => edge.to === to);
    const own = toTarget.filter((edge) => edge.from === from);
    const edge =
      own.find((edge) => edge.tool === tool) ??
      own[0] ??
      toTarget.find((edge) => !modelPicksTarget && edge.tool === tool);
    const defaults = modelPicksTarget
      ? { type: generic.default_type, share_context: generic.share_context }
      : { type: scenario.handoff_type, share_context: undefined };
    const { type, share_context: sharesContext = true } = edge ?? defaults;
    return {
      ok: true,
      value: { from, to, announced: type !== 'discrete', sharesContext },
    };
  };
}

function explainRefusal(from: string, to: string, agents: readonly Agent[]): string {
  if (to === from) return 'That is you';
  return agents.some(({ name }) => name === to)
    ? `${from} may not hand over to ${to}`
    : `There is no agent ${JSON.stringify(to)} in this scenario`;
}

/** Writes the part of an agent's system prompt that lists its handoffs. */
export function describeHandoffs(agent: Agent, resolved: ResolvedScenario): string {
  const options = listHandoffOptions(agent, resolved);
  const lines = options
    .filter((option) => option === options.find(({ to }) => to === option.to) || option.edge)
    .map(({ to, tool = GENERIC_HANDOFF_TOOL, edge }) => {
      const when =
        edge?.handoff_condition ??
        resolved.agents.find(({ name }) => name === to)?.description ??
        '';
      return `- ${to}, by calling ${tool}. ${when.trim().replaceAll('\n', '\n  ')}`.trim();
    });
  return lines.length > 0 ? `You can hand the conversation over to:\n${lines.join('\n')}` : '';
}

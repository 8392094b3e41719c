import { RUN_CODE, type HandoffRouter, type ToolSpec } from '../agent';
import type { JsonObject } from '../formats/json';
import { listAddedTools, type Agent, type HandoffEdge, type Scenario } from './scenario';

export const GENERIC_HANDOFF_TOOL = 'handoff_to_agent';

/** A scenario, and those of its agents that there are. */
export interface ResolvedScenario {
  scenario: Scenario;
  agents: readonly Agent[];
}

/** A way from one agent to another. Without `edge`, it is by the target's trigger or by the generic tool alone. */
export interface HandoffOption {
  from: string;
  to: string;
  tool?: string;
  edge?: HandoffEdge;
}

/** The agent that a named handoff tool leads to, from whoever calls it. */
export function findHandoffTarget(
  tool: string,
  { scenario, agents }: ResolvedScenario,
): string | undefined {
  return (
    scenario.handoffs?.find((edge) => edge.tool === tool)?.to ??
    agents.find(({ trigger }) => trigger === tool)?.name
  );
}

/** Every way that an agent is offered. */
export function listHandoffOptions(agent: Agent, troupe: ResolvedScenario): HandoffOption[] {
  const { scenario, agents } = troupe;
  const { handoffs = [], generic_handoff: { enabled, allowed_targets = [] } = {} } = scenario;
  const from = agent.name;
  const edges = handoffs
    .filter((edge) => edge.from === from)
    .map((edge): HandoffOption => ({ from, to: edge.to, tool: edge.tool, edge }));
  const named = [...new Set([...(agent.tools ?? []), ...listAddedTools(agent, scenario)])]
    .filter((tool) => !edges.some((way) => way.tool === tool))
    .map((tool) => ({ from, to: findHandoffTarget(tool, troupe) ?? '', tool }));
  const generic = enabled
    ? allowed_targets.length > 0
      ? allowed_targets
      : agents.map(({ name }) => name)
    : [];
  const unnamed = generic
    .filter((to) => !edges.some((way) => way.to === to))
    .map((to) => ({ from, to }));
  return [...edges, ...named, ...unnamed].filter(
    ({ to }) => to !== from && agents.some(({ name }) => name === to),
  );
}

const isGeneric = ({ edge, tool }: HandoffOption): boolean => !!edge || !tool;

const genericTargets = (ways: HandoffOption[]): string[] => [
  ...new Set(ways.filter(isGeneric).map(({ to }) => to)),
];

export interface HandoffTool extends ToolSpec {
  run: (args: JsonObject) => JsonObject;
}

const REASON = { type: 'string', description: 'Why, in one line' };
const CONTEXT = { type: 'object', description: 'What the next agent should know' };

/** The tools by which an agent hands over. Each only gives a result that asks for a handoff, as a user's tool may. */
export function buildHandoffTools(agent: Agent, troupe: ResolvedScenario): HandoffTool[] {
  const ways = listHandoffOptions(agent, troupe);
  const wishFor =
    (target: string | undefined) =>
    ({ target_agent = '', reason = '', context = {}, ...more }: JsonObject): JsonObject => ({
      handoff: true,
      target_agent: target ?? target_agent,
      handoff_summary: reason,
      handoff_context: { ...more, ...(context as JsonObject) },
    });
  const named = new Map(
    ways
      .toReversed()
      .flatMap(({ tool, to }) =>
        tool && tool !== GENERIC_HANDOFF_TOOL ? [[tool, to] as const] : [],
      ),
  );
  const tools = [...named].reverse().map(([name, to]) => ({
    name,
    description: `Hand the conversation over to ${to}.`,
    parameters: { type: 'object', properties: { reason: REASON, context: CONTEXT } },
    run: wishFor(to),
  }));
  const targets = genericTargets(ways);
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
      run: wishFor(undefined),
    },
  ];
}

/**
 * A tool's own handoff may go to any agent of the scenario. Where the model picks the target, as
 * it also does in a script, only the generic ways are open.
 */
export function createHandoffRouter(agent: Agent, troupe: ResolvedScenario): HandoffRouter {
  const { scenario, agents } = troupe;
  const { handoffs = [], generic_handoff: generic = {} } = scenario;
  const from = agent.name;
  return (tool, to) => {
    const isPicked = tool === GENERIC_HANDOFF_TOOL || tool === RUN_CODE;
    const open = isPicked
      ? genericTargets(listHandoffOptions(agent, troupe))
      : agents.map(({ name }) => name).filter((name) => name !== from);
    if (!open.includes(to)) {
      const why =
        to === from
          ? 'That is you'
          : agents.some(({ name }) => name === to)
            ? `${from} may not hand over to ${to}`
            : `There is no agent ${JSON.stringify(to)} in this scenario`;
      return {
        ok: false,
        message: `${why}. ${open.length > 0 ? `You can hand over to: ${open.join(', ')}.` : 'Answer it yourself.'}`,
      };
    }
    const toTarget = handoffs.filter((edge) => edge.to === to);
    const own = toTarget.filter((edge) => edge.from === from);
    const edge =
      own.find((edge) => edge.tool === tool) ??
      own[0] ??
      toTarget.find((edge) => !isPicked && edge.tool === tool);
    const type = edge ? edge.type : isPicked ? generic.default_type : scenario.handoff_type;
    const shares = edge ? edge.share_context : isPicked ? generic.share_context : undefined;
    return {
      ok: true,
      value: { from, to, announced: type !== 'discrete', sharesContext: shares ?? true },
    };
  };
}

/** What an agent is told of its handoffs. */
export function describeHandoffs(agent: Agent, troupe: ResolvedScenario): string {
  const ways = listHandoffOptions(agent, troupe);
  const lines = ways
    .filter((way) => way === ways.find(({ to }) => to === way.to) || way.edge)
    .map(({ to, tool = GENERIC_HANDOFF_TOOL, edge }) => {
      const when =
        edge?.handoff_condition ?? troupe.agents.find(({ name }) => name === to)?.description ?? '';
      return `- ${to}, by calling ${tool}. ${when.trim().replaceAll('\n', '\n  ')}`.trim();
    });
  return lines.length > 0 ? `You can hand the conversation over to:\n${lines.join('\n')}` : '';
}

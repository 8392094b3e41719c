import { buildPrompt, collectHandoffs, type Message } from '../agent';
import type { JsonObject } from '../formats/json';
import type { Result } from '../formats/result';
import type { Templates } from '../sandbox/protocol/messages';
import type { Sandbox } from '../sandbox/sandbox';
import { describeHandoffs, type ResolvedScenario } from './handoffs';
import { applyOverrides, listOverrides, type Agent, type AgentOverride } from './scenario';

/** An agent's templates, filled in. */
export interface RenderedTemplates {
  prompt: Result<string>;
  greeting: Result<string>;
  return_greeting: Result<string>;
}

/** Once a handoff has shared one of these variables, later agents get it too. */
const CARRIED_VARIABLES = [
  'session_profile',
  'client_id',
  'customer_intelligence',
  'institution_name',
];

function extractVariables({
  description,
  greeting,
  return_greeting,
  voice,
  add_tools,
  template_vars,
  ...rest
}: AgentOverride): object {
  return { ...rest, ...template_vars };
}

/** Lists the layers of template variables, from the lowest priority to the highest. */
function buildVariableLayers(
  agent: Agent,
  resolved: ResolvedScenario | undefined,
  history: readonly Message[],
): Templates['layers'] {
  const [forAll = {}, forAgent = {}] = resolved ? listOverrides(resolved.scenario, agent) : [];
  const handoffs = collectHandoffs(history);
  const last = handoffs.at(-1);
  const edge = resolved?.scenario.handoffs?.find(
    ({ from, to }) => from === last?.from && to === last.to,
  );
  const shared = last?.sharesContext
    ? handoffs.slice(handoffs.findLastIndex(({ sharesContext }) => !sharesContext) + 1)
    : [];
  const sharedValues = Object.fromEntries(
    shared
      .flatMap(({ context = {} }) => Object.entries(context))
      .filter(([, value]) => value !== '' && value !== null),
  );
  const runtimeValues = {
    active_agent: agent.name,
    is_handoff: !!last,
    previous_agent: last?.from,
    handoff_reason: last?.summary,
    handoff_message: last?.message,
    ...(last?.sharesContext && {
      ...Object.fromEntries(CARRIED_VARIABLES.map((name) => [name, sharedValues[name]])),
      handoff_context: last.context ?? {},
      details: last.context?.details,
      // The message is taken as the model saw it, after any redaction.
      user_last_utterance: buildPrompt(history, {}).findLast(({ role }) => role === 'user')
        ?.content,
    }),
  };
  // What a model wrote fills only the names that no author has set, and is never read as a template.
  return [
    { values: { ...sharedValues, agent_name: agent.name }, literal: true },
    ...[
      agent.default_vars,
      resolved?.scenario.template_vars,
      extractVariables(forAll),
      agent.template_vars,
      extractVariables(forAgent),
    ].map((values = {}) => ({ values })),
    { values: runtimeValues, literal: true },
    { values: edge?.context_vars ?? {} },
  ];
}

/**
 * Renders an agent's prompt and greetings. A preview can pass `extraVariables`, which override all
 * others.
 */
export async function renderTemplates(
  sandbox: Sandbox,
  agent: Agent,
  resolved: ResolvedScenario | undefined,
  history: readonly Message[],
  extraVariables: JsonObject = {},
): Promise<RenderedTemplates> {
  const {
    name,
    description,
    prompt,
    greeting = '',
    return_greeting = greeting,
  } = applyOverrides(agent, resolved?.scenario);
  const texts = [prompt ?? '', greeting, return_greeting];
  const rendered = await sandbox.render({
    texts,
    layers: [
      ...buildVariableLayers(agent, resolved, history),
      { values: extraVariables, literal: true },
    ],
  });
  const readResult = (index: number): Result<string> => rendered[index] ?? { ok: true, value: '' };
  const defaultPrompt = description?.trim() && `You are ${name}. ${description.trim()}`;
  return {
    prompt:
      prompt === undefined && defaultPrompt ? { ok: true, value: defaultPrompt } : readResult(0),
    greeting: readResult(1),
    return_greeting: readResult(2),
  };
}

/** Builds an agent's system prompt for a step, and its greeting if it has just taken over. */
export async function buildAgentPrompt(
  sandbox: Sandbox,
  agent: Agent,
  resolved: ResolvedScenario | undefined,
  history: readonly Message[],
): Promise<Result<{ system: string; greeting?: string }>> {
  const templates = await renderTemplates(sandbox, agent, resolved, history);
  const handoffIndex = history.findLastIndex(
    (message) => message.role === 'tool' && !!message.handoff,
  );
  const [handoff] = collectHandoffs(history.slice(Math.max(0, handoffIndex)));
  const repliesSinceHandoff = history
    .slice(handoffIndex + 1)
    .filter((message) => message.role === 'assistant');
  const hasSpoken = history.some(
    (message) => message.role === 'assistant' && message.agent === agent.name,
  );
  const greetingField = hasSpoken ? 'return_greeting' : 'greeting';
  const hasJustTakenOver = !!handoff && repliesSinceHandoff.length === 0;

  const needed =
    hasJustTakenOver && handoff.announced && !handoff.greeting
      ? (['prompt', greetingField] as const)
      : (['prompt'] as const);
  const texts: string[] = [];
  for (const name of needed) {
    const rendered = templates[name];
    if (!rendered.ok)
      return {
        ok: false,
        message: `The ${name.replace('_', ' ')} of ${agent.name} cannot be rendered: ${rendered.message}`,
      };
    texts.push(rendered.value);
  }
  const [prompt, renderedGreeting] = texts;
  const greeting = hasJustTakenOver ? (handoff.greeting ?? renderedGreeting) : undefined;
  const greetingGiven = handoff
    ? (greeting ?? repliesSinceHandoff[0]?.greeting)
    : history.find((message) => message.role === 'user')?.greeted?.text;
  const parts = [
    prompt,
    resolved && describeHandoffs(agent, resolved),
    handoff && `You have taken over from ${handoff.from}. Go on with what the user asked for.`,
    greetingGiven && `You have already greeted the user with: ${greetingGiven}`,
  ];
  return { ok: true, value: { system: parts.filter(Boolean).join('\n\n'), greeting } };
}

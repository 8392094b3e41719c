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

/** Once a handoff has shared one of these, it holds for the agents after it too. */
const CARRIED = ['session_profile', 'client_id', 'customer_intelligence', 'institution_name'];

function variablesOf({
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

function layersFor(
  agent: Agent,
  troupe: ResolvedScenario | undefined,
  path: readonly Message[],
): Templates['layers'] {
  const [forAll = {}, forOne = {}] = troupe ? listOverrides(troupe.scenario, agent) : [];
  const handoffs = collectHandoffs(path);
  const last = handoffs.at(-1);
  const edge = troupe?.scenario.handoffs?.find(
    ({ from, to }) => from === last?.from && to === last.to,
  );
  const shared = last?.sharesContext
    ? handoffs.slice(handoffs.findLastIndex(({ sharesContext }) => !sharesContext) + 1)
    : [];
  const known = Object.fromEntries(
    shared
      .flatMap(({ context = {} }) => Object.entries(context))
      .filter(([, value]) => value !== '' && value !== null),
  );
  const runTime = {
    active_agent: agent.name,
    is_handoff: !!last,
    previous_agent: last?.from,
    handoff_reason: last?.summary,
    handoff_message: last?.message,
    ...(last?.sharesContext && {
      ...Object.fromEntries(CARRIED.map((name) => [name, known[name]])),
      handoff_context: last.context ?? {},
      details: last.context?.details,
      // As the model was shown it, and so after any redaction.
      user_last_utterance: buildPrompt(path, {}).findLast(({ role }) => role === 'user')?.content,
    }),
  };
  // What a model wrote fills only the names that no author has set, and is never read as a template.
  return [
    { values: { ...known, agent_name: agent.name }, literal: true },
    ...[
      agent.default_vars,
      troupe?.scenario.template_vars,
      variablesOf(forAll),
      agent.template_vars,
      variablesOf(forOne),
    ].map((values = {}) => ({ values })),
    { values: runTime, literal: true },
    { values: edge?.context_vars ?? {} },
  ];
}

/** `more` are further variables, as for a preview. */
export async function renderTemplates(
  sandbox: Sandbox,
  agent: Agent,
  troupe: ResolvedScenario | undefined,
  path: readonly Message[],
  more: JsonObject = {},
): Promise<RenderedTemplates> {
  const {
    name,
    description,
    prompt,
    greeting = '',
    return_greeting = greeting,
  } = applyOverrides(agent, troupe?.scenario);
  const texts = [prompt ?? '', greeting, return_greeting];
  const rendered = await sandbox.render({
    texts,
    layers: [...layersFor(agent, troupe, path), { values: more, literal: true }],
  });
  const at = (index: number): Result<string> => rendered[index] ?? { ok: true, value: '' };
  const standIn = description?.trim() && `You are ${name}. ${description.trim()}`;
  return {
    prompt: prompt === undefined && standIn ? { ok: true, value: standIn } : at(0),
    greeting: at(1),
    return_greeting: at(2),
  };
}

/** What an agent is told before a step, and what it says first if it has only now taken over. */
export async function buildAgentPrompt(
  sandbox: Sandbox,
  agent: Agent,
  troupe: ResolvedScenario | undefined,
  path: readonly Message[],
): Promise<Result<{ system: string; greeting?: string }>> {
  const speech = await renderTemplates(sandbox, agent, troupe, path);
  const handedAt = path.findLastIndex((message) => message.role === 'tool' && !!message.handoff);
  const [handoff] = collectHandoffs(path.slice(Math.max(0, handedAt)));
  const since = path.slice(handedAt + 1).filter((message) => message.role === 'assistant');
  const hasSpoken = path.some(
    (message) => message.role === 'assistant' && message.agent === agent.name,
  );
  const part = hasSpoken ? 'return_greeting' : 'greeting';
  const isGreeting = !!handoff && since.length === 0;

  const needed =
    isGreeting && handoff.announced && !handoff.greeting
      ? (['prompt', part] as const)
      : (['prompt'] as const);
  const texts: string[] = [];
  for (const name of needed) {
    const rendered = speech[name];
    if (!rendered.ok)
      return {
        ok: false,
        message: `The ${name.replace('_', ' ')} of ${agent.name} cannot be rendered: ${rendered.message}`,
      };
    texts.push(rendered.value);
  }
  const [prompt, own] = texts;
  const greeting = isGreeting ? (handoff.greeting ?? own) : undefined;
  const said = handoff
    ? (greeting ?? since[0]?.greeting)
    : path.find((message) => message.role === 'user')?.greeted?.text;
  const parts = [
    prompt,
    troupe && describeHandoffs(agent, troupe),
    handoff && `You have taken over from ${handoff.from}. Go on with what the user asked for.`,
    said && `You have already greeted the user with: ${said}`,
  ];
  return { ok: true, value: { system: parts.filter(Boolean).join('\n\n'), greeting } };
}

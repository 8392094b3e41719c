import { isJsonObject, parseJson, type JsonObject } from '../../formats/json';
import type { Result } from '../../formats/result';
import type { Message } from '../conversation/message';
import { refuse, type CheckResult, type Outcome } from '../turn/toolbox';
import { admit, type Gate } from './authorize';

/** The passing of a conversation from one agent to another. It stands on the result of the call that made it. */
export interface Handoff {
  from: string;
  to: string;
  /** The target greets the user. */
  announced: boolean;
  sharesContext: boolean;
  summary?: string;
  context?: JsonObject;
  /** What the departing agent says. */
  message?: string;
  /** In place of the target's own. */
  greeting?: string;
}

/** How a scenario takes a handoff that a tool asks for, or why it does not. */
export type HandoffRouter = (
  tool: string,
  target: string,
) => Result<Pick<Handoff, 'from' | 'to' | 'announced' | 'sharesContext'>>;

const MAX_HANDOFFS = 6;

export const handoffsIn = (path: readonly Message[]): Handoff[] =>
  path.flatMap((message) => (message.role === 'tool' && message.handoff) || []);

/** The result of a tool, if that asks for a handoff. */
export function wishIn(outcome: Outcome): JsonObject | undefined {
  const result =
    outcome.ok && outcome.json && outcome.content.includes('"handoff"')
      ? parseJson(outcome.content)
      : undefined;
  return isJsonObject(result) && result.handoff === true ? result : undefined;
}

const textOf = (value: unknown): string | undefined =>
  typeof value === 'string' && value ? value : undefined;

function check(args: JsonObject): CheckResult {
  const { reason = '', context = {} } = args;
  return typeof reason === 'string' && isJsonObject(context)
    ? { ok: true, arguments: args, conversions: [] }
    : refuse('bad-arguments', 'reason must be a text, and context an object.');
}

/**
 * Routes and judges a wish for a handoff, and gives the outcome of its call. `earlier` are the
 * handoffs that the turn has made.
 */
export async function handOver(
  wish: JsonObject,
  routed: ReturnType<HandoffRouter>,
  earlier: readonly Handoff[],
  gate: (check: Gate['check']) => Gate,
): Promise<Outcome> {
  if (!routed.ok) return refuse('error', routed.message);
  const { from, to } = routed.value;
  if (
    earlier.length >= MAX_HANDOFFS ||
    earlier.some((other) => other.from === from && other.to === to)
  )
    return refuse(
      'stopped',
      'The agents are passing this message back and forth, so there is no further handoff. Answer it yourself.',
    );

  const { handoff_summary, handoff_context, ...rest } = wish;
  const asked = {
    reason: textOf(handoff_summary) ?? '',
    context: isJsonObject(handoff_context) ? handoff_context : {},
  };
  const admitted = await admit(
    { point: 'handoff', from, call: { name: to, arguments: asked } },
    gate((args) => Promise.resolve(check(args))),
  );
  if (!admitted.ok) return admitted;

  const { reason = '', context = {} } = admitted.arguments as Partial<typeof asked>;
  const overrides = isJsonObject(wish.session_overrides) ? wish.session_overrides : {};
  const hasContext = routed.value.sharesContext && Object.keys(context).length > 0;
  const handoff = {
    ...routed.value,
    summary: textOf(reason),
    message: textOf(wish.message),
    greeting: textOf(overrides.greeting),
    ...(hasContext && { context }),
  };
  // The next agent reads this result, so it holds only what has passed.
  const result = {
    ...rest,
    target_agent: to,
    handoff_summary: handoff.summary,
    handoff_context: handoff.context,
  };
  return { ok: true, json: true, content: JSON.stringify(result), handoff };
}

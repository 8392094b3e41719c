import { isJsonObject, parseJson, type JsonObject } from '../../formats/json';
import type { Handoff, HandoffRoute } from '../conversation/handoff';
import { refuse, type Outcome } from '../conversation/outcome';
import { withName } from '../turn/facts';
import type { CallSubject } from '../turn/guard';
import type { CheckResult } from '../turn/toolbox';
import { authorize } from './authorize';
import type { CallContext } from './call-context';

const MAX_HANDOFFS_IN_TURN = 6;

const ALREADY_HANDED_OVER = refuse(
  'error',
  'An earlier call has already handed the conversation over.',
);
const HANDOFF_LOOP = refuse(
  'stopped',
  'The agents are passing this message back and forth, so there is no further handoff. Answer it yourself.',
);

/** A call that comes before another in the same reply. */
export interface EarlierCall {
  name: string;
  outcome: Promise<Outcome>;
}

interface HandoffHistory {
  earlierCalls: readonly EarlierCall[];
  /** The handoffs that earlier steps of this turn have made. */
  earlierHandoffs: readonly Handoff[];
}

/**
 * A tool asks for a handoff by returning `{ handoff: true, target_agent, ... }`. If `outcome` is
 * such a request, the handoff is routed and judged. Any other outcome is returned unchanged.
 */
export async function handOverIfRequested(
  context: CallContext,
  tool: string,
  outcome: Outcome,
  { earlierCalls, earlierHandoffs }: HandoffHistory,
): Promise<Outcome> {
  const { routeHandoff } = context.step;
  const request = readHandoffRequest(outcome);
  if (!request || !routeHandoff) return outcome;

  // Only a reply's first handoff counts, and policies may require an earlier call to have succeeded.
  let { tools_succeeded } = context.facts;
  for (const earlier of earlierCalls) {
    const { ok, handoff } = await earlier.outcome;
    if (handoff) return ALREADY_HANDED_OVER;
    if (ok) tools_succeeded = withName(tools_succeeded, earlier.name);
  }
  context.facts = { ...context.facts, tools_succeeded };

  const route = routeHandoff(tool, nonEmptyString(request.target_agent) ?? '');
  const result = route.ok
    ? await handOver(context, { request, outside: outcome.outside }, route.value, earlierHandoffs)
    : refuse('error', route.message);
  return { logs: outcome.logs, outside: outcome.outside, ...result };
}

function readHandoffRequest(outcome: Outcome): JsonObject | undefined {
  // The search for the key avoids parsing every large result.
  const mayBeRequest = outcome.ok && outcome.json && outcome.content.includes('"handoff"');
  const result = mayBeRequest ? parseJson(outcome.content) : undefined;
  return isJsonObject(result) && result.handoff === true ? result : undefined;
}

async function handOver(
  context: CallContext,
  { request, outside }: { request: JsonObject; outside?: true },
  route: HandoffRoute,
  earlierHandoffs: readonly Handoff[],
): Promise<Outcome> {
  const isRepeat = earlierHandoffs.some(({ from, to }) => from === route.from && to === route.to);
  if (isRepeat || earlierHandoffs.length >= MAX_HANDOFFS_IN_TURN) return HANDOFF_LOOP;

  const { handoff_summary, handoff_context, ...otherFields } = request;
  const subject = handoffSubject({
    ...route,
    summary: nonEmptyString(handoff_summary),
    context: isJsonObject(handoff_context) ? handoff_context : undefined,
  });
  // The summary and the context come out of the tool's result, which has not been reported yet.
  const { running, ...call } = context.reporter.directCall;
  const within = { ...call, content: JSON.stringify(request), outside };
  const authorized = await authorize(context, subject, {
    check: checkHandoffArguments,
    within,
    onJudged: ({ sources }) => context.reporter.report({ type: 'handoff-sources-found', sources }),
  });
  if (!authorized.ok) return authorized;

  const { reason, context: shared } = authorized.arguments;
  const overrides = isJsonObject(request.session_overrides) ? request.session_overrides : {};
  const hasContext = route.sharesContext && isJsonObject(shared) && Object.keys(shared).length > 0;
  const handoff: Handoff = {
    ...route,
    summary: nonEmptyString(reason),
    message: nonEmptyString(request.message),
    greeting: nonEmptyString(overrides.greeting),
    ...(hasContext && { context: shared }),
  };
  // The next agent reads this result, so it gets the summary and the context as the policies left them.
  const result = {
    ...otherFields,
    target_agent: route.to,
    handoff_summary: handoff.summary,
    handoff_context: handoff.context,
  };
  return { ok: true, json: true, content: JSON.stringify(result), handoff };
}

/** A handoff as policies see it. */
export function handoffSubject({ from, to, summary = '', context = {} }: Handoff): CallSubject {
  return { point: 'handoff', from, call: { name: to, arguments: { reason: summary, context } } };
}

function checkHandoffArguments(args: JsonObject): Promise<CheckResult> {
  const { reason = '', context = {} } = args;
  return Promise.resolve(
    typeof reason === 'string' && isJsonObject(context)
      ? { ok: true, arguments: args, conversions: [] }
      : refuse('bad-arguments', 'reason must be a text, and context an object.'),
  );
}

function nonEmptyString(value: unknown): string | undefined {
  return typeof value === 'string' && value ? value : undefined;
}

import { isBlocking, isChange, type Decision, type Point } from '../agent';
import type { JsonObject } from '../formats/json';
import { errorMessage } from '../formats/result';
import { buildOperations, redact, transform } from './change';
import { ConditionMatcher } from './condition';
import { findContextError, withArgumentSources } from './context';
import type { Decide, DecisionRequest } from './deciders';
import { withSources } from './messages';
import type { PatternCache } from './patterns';
import { appliesAt, isRemote, isRule, type Policy, type Redaction, type Rule } from './policy';
import { readRawDecision, type RawDecision } from './raw-decision';

/** The result of asking a list of policies about one context. */
export interface Evaluation {
  decisions: Decision[];
  /** The time that each of `decisions` took. */
  spentMs: number[];
  /** The context, with the policies' changes applied. */
  context: JsonObject;
  appliedRedactions: AppliedRedaction[];
  /** The policy that blocked, if one did. */
  blocker?: Policy;
}

/** One decision to redact, as it was carried out. */
export interface AppliedRedaction {
  before: JsonObject;
  after: JsonObject;
  redactions: Redaction[];
}

/** These limits keep a decision small, however long the history is and whatever a server says. */
const MAX_CHANGED_PATHS = 20;
const MAX_REASON_LENGTH = 2000;

/**
 * Asks the policies in order. Each sees the context as the earlier ones left it. After a denial,
 * only rules that audit still give decisions. The evaluation ends early if the signal is aborted.
 */
export async function evaluate(
  policies: readonly Policy[],
  request: DecisionRequest,
  decide: Decide,
  patterns: PatternCache,
): Promise<Evaluation> {
  const { point, signal } = request;
  const tool = request.context.tool_name as string | undefined;
  const evaluation: Evaluation = {
    decisions: [],
    spentMs: [],
    context: request.context,
    appliedRedactions: [],
  };
  let matcher = new ConditionMatcher(request.context, patterns);

  function replaceContext(context: JsonObject): void {
    evaluation.context = withArgumentSources(context, request.findSources);
    matcher = new ConditionMatcher(evaluation.context, patterns);
  }

  function applyChanges(raw: RawDecision): Pick<Decision, 'changed'> {
    if (raw.decision !== 'redact' && raw.decision !== 'transform') return {};
    const before = evaluation.context;
    const { context: after, changed } =
      raw.decision === 'redact'
        ? redact(before, raw.redactions, patterns)
        : transform(before, raw.transformation.operations);
    if (after !== before) {
      const error = findContextError(point, after, before);
      if (error) throw new Error(`Its change does not fit: ${error}`);
      replaceContext(point === 'input' ? withSources(after, before) : after);
    }
    if (raw.decision === 'redact')
      evaluation.appliedRedactions.push({ before, after, redactions: raw.redactions });
    return { changed: changed.slice(0, MAX_CHANGED_PATHS) };
  }

  function applyRule(rule: Rule): Decision {
    const { id: policy, action, reason } = rule;
    const match = matcher.match(rule.condition);
    if (match === undefined) return { policy, point, action: 'allow' };
    const effect = applyChanges(toRawDecision(rule, evaluation.context));
    // An unconditional rule that changed nothing is reported as `allow`.
    if (match === 'always' && effect.changed?.length === 0)
      return { policy, point, action: 'allow' };
    return { policy, point, action, match, ...(reason && { reason }), ...effect };
  }

  async function askDecider(policy: Exclude<Policy, Rule>): Promise<Decision | undefined> {
    const raw = readRawDecision(
      (await decide(policy, { ...request, context: evaluation.context })) ?? null,
      point,
    );
    if (!raw.ok) throw new Error(raw.message);
    return signal.aborted
      ? undefined
      : { ...toDecision(policy, point, raw.value), ...applyChanges(raw.value) };
  }

  /**
   * Denied content is not passed on, but it is still stored, so later rules that redact are applied
   * to it.
   */
  function redactDeniedContent(rule: Rule): void {
    try {
      applyRule(rule);
    } catch {
      // A rule that cannot be carried out hides nothing.
    }
  }

  let startedAt = performance.now();
  for (const policy of policies) {
    if (!appliesAt(policy, point, tool)) continue;
    if (evaluation.blocker && !(isRule(policy) && policy.action === 'audit')) {
      if (isRule(policy) && policy.action === 'redact') redactDeniedContent(policy);
      continue;
    }
    let decision: Decision | undefined;
    try {
      decision = isRule(policy) ? applyRule(policy) : await askDecider(policy);
    } catch (error) {
      decision = signal.aborted ? undefined : toErrorDecision(policy, point, error);
    }
    if (!decision) break;
    const now = performance.now();
    evaluation.decisions.push(decision);
    evaluation.spentMs.push(now - startedAt);
    startedAt = now;
    if (isBlocking(decision)) evaluation.blocker = policy;
    // Changed arguments are converted to the tool's schema, so that later policies judge what will
    // really run.
    const converted =
      isChange(decision) &&
      request.convertArguments &&
      (await request.convertArguments(evaluation.context.arguments as JsonObject));
    if (converted) replaceContext({ ...evaluation.context, arguments: converted });
  }
  return evaluation;
}

function toRawDecision(
  { action, redactions = [], transformation = {} }: Rule,
  context: JsonObject,
): RawDecision {
  if (action === 'redact') return { decision: action, redactions };
  if (action === 'transform')
    return {
      decision: action,
      transformation: { operations: buildOperations(transformation, context) },
    };
  return { decision: action };
}

function nameDecider(policy: Policy): string {
  if (isRule(policy)) return 'the rule';
  if (isRemote(policy)) return new URL(policy.url).origin;
  return policy.type === 'rego' ? policy.entrypoint : 'the script';
}

function toDecision(policy: Policy, point: Point, raw: RawDecision): Decision {
  const action = raw.decision === 'allow' && raw.audit ? 'audit' : raw.decision;
  if (action === 'allow') return { policy: policy.id, point, action };
  const { reason, policy_id } = raw as Partial<Record<'reason' | 'policy_id', string>>;
  const match = `decided by ${nameDecider(policy)}${policy_id ? `, as ${policy_id.slice(0, 200)}` : ''}`;
  return {
    policy: policy.id,
    point,
    action,
    match,
    ...(reason && { reason: reason.slice(0, MAX_REASON_LENGTH) }),
  };
}

function toErrorDecision(policy: Policy, point: Point, error: unknown): Decision {
  return {
    policy: policy.id,
    point,
    action: 'evaluation_error',
    match: `no decision from ${nameDecider(policy)}`,
    reason: errorMessage(error).slice(0, MAX_REASON_LENGTH),
    ...(policy.on_error === 'allow' && { passed: true }),
  };
}

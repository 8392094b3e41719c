import { isBlocking, isChange, type Decision, type Point } from '../agent';
import type { JsonObject } from '../formats/json';
import { errorMessage } from '../formats/result';
import { buildOperations, redact, transform } from './change';
import { ConditionMatcher } from './condition';
import { findContextError } from './context';
import type { Decide, DecisionRequest } from './deciders';
import { withSources } from './messages';
import type { PatternCache } from './patterns';
import { appliesAt, isRemote, isRule, type Policy, type Redaction, type Rule } from './policy';
import { readRawDecision, type RawDecision } from './raw-decision';

export interface Evaluation {
  decisions: Decision[];
  spentMs: number[];
  /** As the policies left it. */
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

/** So that a decision stays small, however long the history and whatever a server says. */
const MAX_LISTED = 20;
const MAX_REASON_LENGTH = 2000;

/**
 * Asks the policies in order, each about the context as those before it left it. After a denial
 * only the rules that audit are asked. It ends early if the signal is aborted.
 */
export async function evaluate(
  policies: readonly Policy[],
  given: DecisionRequest,
  decide: Decide,
  patterns: PatternCache,
): Promise<Evaluation> {
  const { point, signal } = given;
  const tool = given.context.tool_name as string | undefined;
  const evaluation: Evaluation = {
    decisions: [],
    spentMs: [],
    context: given.context,
    appliedRedactions: [],
  };
  let matcher = new ConditionMatcher(given.context, patterns);

  function adopt(context: JsonObject): void {
    evaluation.context = context;
    matcher = new ConditionMatcher(context, patterns);
  }

  function carryOut(ruling: RawDecision): Pick<Decision, 'changed'> {
    if (ruling.decision !== 'redact' && ruling.decision !== 'transform') return {};
    const before = evaluation.context;
    const { context: after, changed } =
      ruling.decision === 'redact'
        ? redact(before, ruling.redactions, patterns)
        : transform(before, ruling.transformation.operations);
    if (after !== before) {
      const fault = findContextError(point, after, before);
      if (fault) throw new Error(`Its change does not fit: ${fault}`);
      adopt(point === 'input' ? withSources(after, before) : after);
    }
    if (ruling.decision === 'redact')
      evaluation.appliedRedactions.push({ before, after, redactions: ruling.redactions });
    return { changed: changed.slice(0, MAX_LISTED) };
  }

  function applyRule(rule: Rule): Decision {
    const { id: policy, action, reason } = rule;
    const match = matcher.match(rule.condition);
    if (match === undefined) return { policy, point, action: 'allow' };
    const effect = carryOut(rulingOf(rule, evaluation.context));
    // A rule that always looks for something to redact has not applied until it finds it.
    if (match === 'always' && effect.changed?.length === 0)
      return { policy, point, action: 'allow' };
    return { policy, point, action, match, ...(reason && { reason }), ...effect };
  }

  async function askOther(policy: Exclude<Policy, Rule>): Promise<Decision | undefined> {
    const ruling = readRawDecision(
      (await decide(policy, { ...given, context: evaluation.context })) ?? null,
      point,
    );
    if (!ruling.ok) throw new Error(ruling.message);
    return signal.aborted
      ? undefined
      : { ...decisionFor(policy, point, ruling.value), ...carryOut(ruling.value) };
  }

  /** What is denied goes nowhere, but it stays on record, which must not hold what a later rule hides. */
  function redactRecord(rule: Rule): void {
    try {
      applyRule(rule);
    } catch {
      // A rule that cannot be carried out hides nothing.
    }
  }

  let since = performance.now();
  for (const policy of policies) {
    if (!appliesAt(policy, point, tool)) continue;
    if (evaluation.blocker && !(isRule(policy) && policy.action === 'audit')) {
      if (isRule(policy) && policy.action === 'redact') redactRecord(policy);
      continue;
    }
    let decision: Decision | undefined;
    try {
      decision = isRule(policy) ? applyRule(policy) : await askOther(policy);
    } catch (error) {
      decision = signal.aborted ? undefined : errorFor(policy, point, error);
    }
    if (!decision) break;
    const now = performance.now();
    evaluation.decisions.push(decision);
    evaluation.spentMs.push(now - since);
    since = now;
    if (isBlocking(decision)) evaluation.blocker = policy;
    const fitted =
      isChange(decision) &&
      given.convertArguments &&
      (await given.convertArguments(evaluation.context.arguments as JsonObject));
    if (fitted) adopt({ ...evaluation.context, arguments: fitted });
  }
  return evaluation;
}

function rulingOf(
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

function judgeOf(policy: Policy): string {
  if (isRule(policy)) return 'the rule';
  if (isRemote(policy)) return new URL(policy.url).origin;
  return policy.type === 'rego' ? policy.entrypoint : 'the script';
}

function decisionFor(policy: Policy, point: Point, ruling: RawDecision): Decision {
  const action = ruling.decision === 'allow' && ruling.audit ? 'audit' : ruling.decision;
  if (action === 'allow') return { policy: policy.id, point, action };
  const { reason, policy_id } = ruling as Partial<Record<'reason' | 'policy_id', string>>;
  const match = `decided by ${judgeOf(policy)}${policy_id ? `, as ${policy_id.slice(0, 200)}` : ''}`;
  return {
    policy: policy.id,
    point,
    action,
    match,
    ...(reason && { reason: reason.slice(0, MAX_REASON_LENGTH) }),
  };
}

function errorFor(policy: Policy, point: Point, error: unknown): Decision {
  return {
    policy: policy.id,
    point,
    action: 'evaluation_error',
    match: `no decision from ${judgeOf(policy)}`,
    reason: errorMessage(error).slice(0, MAX_REASON_LENGTH),
    ...(policy.on_error === 'allow' && { passed: true }),
  };
}

import {
  findDenial,
  judgedToolName,
  maskReply,
  type Action,
  type Guard,
  type GuardContext,
  type Mask,
  type Message,
  type Point,
  type Subject,
  type Verdict,
} from '../agent';
import type { JsonObject } from '../formats/json';
import { applyContextToSubject, buildContext, canExistAt, withArgumentSources } from './context';
import { createDecider, type DeciderDependencies } from './deciders';
import { evaluate, type Evaluation } from './engine';
import { findDeniedMessages, repeatForNewMessages } from './history';
import { buildMasks } from './masks';
import { PatternCache } from './patterns';
import { appliesAt, isRule, listSubconditions, type Condition, type Policy } from './policy';

/**
 * Creates the `Guard` that enforces these policies. `identity` gives the fields of `metadata` that
 * APS requires.
 */
export function createGuard(
  policies: readonly Policy[],
  identity: () => JsonObject,
  dependencies: DeciderDependencies,
): Guard {
  const decide = createDecider(dependencies);
  const patterns = new PatternCache();

  async function judge<S extends Subject>(
    subject: S,
    { facts, ...guardContext }: GuardContext,
  ): Promise<Verdict<S>> {
    const { point } = subject;
    if (
      guardContext.signal.aborted ||
      !policies.some((policy) => appliesAt(policy, point, judgedToolName(subject)))
    )
      return { decisions: [], subject };
    const metadata = { ...identity(), ...facts };
    const ask = (asked: readonly Policy[], context: JsonObject): Promise<Evaluation> =>
      evaluate(asked, { ...guardContext, point, context }, decide, patterns);

    const original = withArgumentSources(buildContext(subject, metadata), guardContext.findSources);
    const { context, appliedRedactions, blocker, ...decided } = await ask(
      subject.point === 'input' ? repeatForNewMessages(policies, subject.messages) : policies,
      original,
    );
    const judged = context === original ? subject : applyContextToSubject(context, subject);
    const verdict = {
      ...decided,
      subject: judged,
      redacted: appliedRedactions.some(({ before, after }) => before !== after),
    };
    if (judged.point !== 'input') return verdict;

    // Earlier messages are searched only if the policy itself denied. A copy made by
    // `repeatForNewMessages` looks at a message that the policy itself would not.
    const denier =
      blocker &&
      findDenial(decided.decisions)?.action === 'deny' &&
      (policies.includes(blocker) ? blocker : undefined);
    const denied = denier
      ? await findDeniedMessages(judged.messages, async (messages) => {
          const { decisions } = await ask(
            [denier],
            buildContext({ point: 'input', messages }, metadata),
          );
          return decisions[0]?.action === 'deny';
        })
      : [];
    const masks = [...denied, ...buildMasks(appliedRedactions, patterns)];
    return masks.length === 0
      ? verdict
      : {
          ...verdict,
          masks,
          subject: { ...judged, messages: maskReplies(judged.messages, masks) },
        };
  }

  return {
    judge,
    mayDecide: (actions, point, tool) =>
      policies.some(
        (policy) => appliesAt(policy, point, tool) && couldDecide(policy, actions, point),
      ),
  };
}

/**
 * Applies masks to the calls and thinking of replies, which are sent to the model but appear in no
 * context.
 */
function maskReplies(messages: readonly Message[], masks: readonly Mask[]): Message[] {
  const byId = new Map(masks.map((mask) => [mask.id, mask]));
  return messages.map((message) => {
    const mask = byId.get(message.id);
    if (!mask || message.role !== 'assistant') return message;
    const calls = mask.calls?.filter(({ id }) => message.calls?.some((call) => call.id === id));
    return maskReply(message, { ...mask, calls, content: message.content });
  });
}

function couldDecide(policy: Policy, actions: readonly Action[], point: Point): boolean {
  if (!isRule(policy)) return true;
  const { action, condition, redactions = [] } = policy;
  if (action === 'redact' && !redactions.some(({ field }) => canExistAt(point, field)))
    return false;
  return actions.includes(action) && canHoldAt(point, condition);
}

/**
 * Gives false only if a condition can never hold at a point, because a field that it needs does not
 * exist there.
 */
export function canHoldAt(point: Point, condition: Condition): boolean {
  if ('field' in condition) return 'not_in' in condition || canExistAt(point, condition.field);
  const holds = (part: Condition): boolean => canHoldAt(point, part);
  if ('all' in condition) return condition.all.every(holds);
  return !('any' in condition) || listSubconditions(condition).some(holds);
}

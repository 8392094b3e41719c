import type { Decision, Guard, Point, Subject } from '../agent/guard';
import type { JsonObject } from '../agent/json';
import { matchOf } from './condition';
import { canExistAt, contextOf } from './context';
import { pointsOf, type Policy } from './policy';

/** Asks the policies in order. The first denial is final, and `allow` does not end the asking. */
export function createGuard(policies: readonly Policy[], metadata: () => JsonObject): Guard {
  return {
    holdsReplies: policies.some(
      (policy) => policy.action === 'deny' && canMatchAt('output', policy),
    ),
    judge(subject) {
      const asked = policies.filter((policy) => concerns(policy, subject));
      const context = asked.length > 0 ? contextOf(subject, metadata()) : {};
      const decisions: Decision[] = [];
      for (const policy of asked) {
        decisions.push(decide(policy, subject.point, context));
        if (decisions.at(-1)?.action === 'deny') break;
      }
      return Promise.resolve(decisions);
    },
  };
}

export function canMatchAt(point: Point, policy: Policy): boolean {
  const { condition } = policy;
  if (!pointsOf(policy).includes(point)) return false;
  return 'always' in condition || 'not_in' in condition || canExistAt(point, condition.field);
}

function concerns(policy: Policy, subject: Subject): boolean {
  if (!pointsOf(policy).includes(subject.point)) return false;
  return subject.point !== 'tool_call' || (policy.tools?.includes(subject.call.name) ?? true);
}

function decide(
  { id, condition, action, reason }: Policy,
  point: Point,
  context: JsonObject,
): Decision {
  const match = matchOf(condition, context);
  return match === undefined
    ? { policy: id, point, action: 'allow' }
    : { policy: id, point, action, match, ...(reason && { reason }) };
}

import { canExistAt } from './context';
import { canMatchAt } from './guard';
import { pointsOf, type Policy } from './policy';
import { POLICY_SCHEMA } from './read';

/** The ways in which a valid policy does not do what it seems to say. */
export function trapsIn(policy: Policy): string[] {
  const { condition, action, tools } = policy;
  const points = pointsOf(policy);
  const traps = Object.keys(policy)
    .filter((key) => !Object.hasOwn(POLICY_SCHEMA.properties, key))
    .map((key) => `${key} is not a field of a policy, and has no effect.`);

  if (tools && points.some((point) => point !== 'tool_call' && canMatchAt(point, policy))) {
    traps.push('tools narrows tool calls only. At its other points, this policy always applies.');
  }
  if ('always' in condition) return traps;

  const lacking = points.filter((point) => !canExistAt(point, condition.field));
  if ('not_in' in condition && action === 'deny') {
    traps.push('not_in with deny is an allow-list: it denies everything that is not listed.');
    if (lacking.length > 0) {
      traps.push(
        `There is no ${condition.field} at ${lacking.join(' or ')}, so everything there is denied.`,
      );
    }
  } else if (lacking.length === points.length) {
    traps.push(`There is no ${condition.field} at ${lacking.join(' or ')}, so this never applies.`);
  }
  if ('equals' in condition && typeof condition.equals === 'object' && condition.equals !== null) {
    traps.push('equals never matches a list or an object.');
  }
  if (/^messages\.0\b/.test(condition.field)) {
    traps.push(
      'messages.0 is the first message, often the system prompt. The latest is messages.-1.',
    );
  }
  return traps;
}

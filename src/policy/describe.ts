import { pointsOf, type Condition, type Policy } from './policy';

const POINT_NAMES = { input: 'input', tool_call: 'tool calls', output: 'output' };

/** A policy in one line. */
export function describePolicy(policy: Policy): string {
  const points = pointsOf(policy).map((point) =>
    point === 'tool_call' && policy.tools
      ? `calls to ${policy.tools.join(', ')}`
      : POINT_NAMES[point],
  );
  return `${policy.action} ${points.join(', ')}${describeCondition(policy.condition)}`;
}

function describeCondition(condition: Condition): string {
  if ('always' in condition) return '';
  const { field, ...test } = condition;
  const words = Object.entries(test).map(
    ([operator, value]) => `${operator.replace('_', ' ')} ${JSON.stringify(value)}`,
  );
  return ` if ${field} ${words.join()}`;
}

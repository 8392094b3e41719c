import type { Point } from '../agent';
import { readRequiredTool, readSourceRequirement } from './metadata-conditions';
import {
  isRule,
  listPoints,
  listSubconditions,
  TOOL_POINTS,
  type Condition,
  type Policy,
} from './policy';

const POINT_NAMES: Record<Point, string> = {
  input: 'input',
  tool_call: 'tool calls',
  output: 'output',
  tool_result: 'tool results',
  host_call: 'host calls',
  handoff: 'handoffs',
};

/** Describes a policy in one line. */
export function describePolicy(policy: Policy): string {
  const points = listPoints(policy)
    .map(
      (point) =>
        POINT_NAMES[point] +
        (policy.tools && TOOL_POINTS.includes(point) ? ` of ${policy.tools.join(', ')}` : ''),
    )
    .join(', ');
  if (policy.type === 'script') return `a script judges ${points}`;
  if (policy.type === 'rego') return `the Rego of ${policy.entrypoint} judges ${points}`;
  if (!isRule(policy)) return `${policy.url} judges ${points}`;
  const { action, condition } = policy;
  const verb = action === 'ask' ? 'ask about' : action;
  const when = 'always' in condition ? '' : ` if ${describeCondition(condition)}`;
  return `${verb} ${points}${when}`;
}

export function describeCondition(condition: Condition): string {
  if ('always' in condition) return 'always';
  const requirement = readSourceRequirement(condition);
  if (requirement?.accepted.length) {
    const names = requirement.names.map((name) => (name === '*' ? 'any argument' : name));
    return `the source of ${names.join(' or ')} is not ${requirement.accepted.join(' or ')}`;
  }
  const requiredTool = readRequiredTool(condition);
  if (requiredTool) return `${requiredTool} has not succeeded`;
  if ('not' in condition) return `not (${describeCondition(condition.not)})`;
  if (!('field' in condition)) {
    const parts = listSubconditions(condition).map((part) =>
      'all' in part || 'any' in part ? `(${describeCondition(part)})` : describeCondition(part),
    );
    return parts.join('all' in condition ? ' and ' : ' or ');
  }
  const { field, ...test } = condition;
  const words = Object.entries(test).map(([operator, value]) =>
    'matches' in test
      ? `matches ${test.matches}`
      : `${operator.replace('_', ' ')} ${JSON.stringify(value)}`,
  );
  return `${field} ${words.join()}`;
}

import type { Point } from '../agent';
import { readRequiredTool, readSourceRequirement } from './metadata-conditions';
import {
  isRule,
  listPoints,
  listSubconditions,
  TOOL_POINTS,
  type Condition,
  type FieldTest,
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

const OPERATOR_WORDS: Partial<Record<string, string>> = {
  equals: 'is',
  contains: 'contains',
  not_in: 'is not',
  greater_than: 'is greater than',
};

/** Words for the paths of fields. With them, a condition reads as a sentence and not as code. */
type FieldLabels = Partial<Record<string, string>>;

/** Describes a policy in one line. */
export function describePolicy(policy: Policy, labels?: FieldLabels): string {
  const points = listPoints(policy)
    .map(
      (point) =>
        POINT_NAMES[point] +
        (policy.tools && TOOL_POINTS.includes(point) ? ` of ${policy.tools.join(', ')}` : ''),
    )
    .join(labels ? ' and ' : ', ');
  if (policy.type === 'script') return `a script judges ${points}`;
  if (policy.type === 'rego') return `the Rego of ${policy.entrypoint} judges ${points}`;
  if (!isRule(policy)) return `${policy.url} judges ${points}`;
  const { action, condition } = policy;
  const verb = action === 'ask' ? 'ask about' : action;
  const when = 'always' in condition ? '' : ` if ${describeCondition(condition, labels)}`;
  return `${verb} ${points}${when}`;
}

export function describeCondition(condition: Condition, labels?: FieldLabels): string {
  if ('always' in condition) return 'always';
  const requirement = readSourceRequirement(condition);
  if (requirement?.accepted.length) {
    const names = requirement.names.map((name) => (name === '*' ? 'any argument' : name));
    return `the source of ${names.join(' or ')} is not ${requirement.accepted.join(' or ')}`;
  }
  const requiredTool = readRequiredTool(condition);
  if (requiredTool) return `${requiredTool} has not succeeded`;
  if ('not' in condition) return `not (${describeCondition(condition.not, labels)})`;
  if (!('field' in condition)) {
    const parts = listSubconditions(condition).map((part) =>
      'all' in part || 'any' in part
        ? `(${describeCondition(part, labels)})`
        : describeCondition(part, labels),
    );
    return parts.join('all' in condition ? ' and ' : ' or ');
  }
  const { field, ...test } = condition;
  if (labels) return describeTestInWords(condition, labels);
  const words = Object.entries(test).map(([operator, value]) =>
    'matches' in test
      ? `matches ${test.matches}`
      : `${operator.replace('_', ' ')} ${JSON.stringify(value)}`,
  );
  return `${field} ${words.join()}`;
}

function describeTestInWords({ field, ...test }: FieldTest, labels: FieldLabels): string {
  const subject = labels[field] ?? field.replace(/^arguments\./, 'the argument ');
  if ('equals' in test && test.equals === true && subject.startsWith('whether '))
    return subject.replace('whether ', '');
  if ('matches' in test) return `${subject} matches ${test.matches}`;
  const [operator = '', operand] = Object.entries(test)[0] ?? [];
  const values: unknown[] = operator !== 'equals' && Array.isArray(operand) ? operand : [operand];
  return `${subject} ${OPERATOR_WORDS[operator]} ${values.map((value) => JSON.stringify(value)).join(' or ')}`;
}

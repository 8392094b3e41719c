import { POINTS, type Point } from '../../agent/guard';
import { parseJson, type Json } from '../../agent/json';
import type { Result } from '../../agent/result';
import { OPERATORS, pointsOf, type Policy } from '../../policy/policy';
import { readPolicy } from '../../policy/read';

type Operator = (typeof OPERATORS)[number];

/** A policy as the controls of the form hold it, valid or not. */
export interface PolicyFields {
  id: string;
  action: string;
  points: Point[];
  tools: string;
  field: string;
  operator: Operator;
  /** One value, or one on each line. */
  operand: string;
  reason: string;
}

/** A text that would be read as something else is written in quotes. */
function write(value: Json, operator: Operator): string {
  const isPlain =
    typeof value === 'string' &&
    value !== '' &&
    !value.includes('\n') &&
    read(value, operator) === value;
  return isPlain ? value : JSON.stringify(value);
}

function read(text: string, operator: Operator): Json {
  const parsed = parseJson(text);
  return parsed === undefined || (operator === 'contains' && typeof parsed !== 'string')
    ? text.trim()
    : parsed;
}

export function fieldsOf(policy: Policy): PolicyFields {
  const { id, action, condition, tools = [], reason = '' } = policy;
  const operator = OPERATORS.find((operator) => operator in condition) ?? 'always';
  const operand = (condition as Record<string, Json>)[operator] ?? null;
  const values = operator !== 'equals' && Array.isArray(operand) ? operand : [operand];
  return {
    ...{ id, action, operator, reason },
    points: [...pointsOf(policy)],
    tools: tools.join(', '),
    field: 'field' in condition ? condition.field : '',
    operand: operator === 'always' ? '' : values.map((value) => write(value, operator)).join('\n'),
  };
}

/** `before` lends the fields that the form does not show. */
export function policyOf(fields: PolicyFields, before: Policy): Result<Policy> {
  const { id, action, operator, operand, reason } = fields;
  const isList = operator === 'contains' || operator === 'not_in';
  const lines = operand.split('\n').filter((line) => line.trim());
  const value = isList ? lines.map((line) => read(line, operator)) : read(operand, operator);
  const tools = fields.tools.split(/[\s,]+/).filter(Boolean);
  const policy = {
    ...before,
    id: id.trim(),
    applies_to: POINTS.filter((point) => fields.points.includes(point)),
    tools: tools.length > 0 ? tools : undefined,
    condition:
      operator === 'always' ? { always: true } : { field: fields.field.trim(), [operator]: value },
    action,
    reason: reason || undefined,
  };
  return readPolicy(JSON.parse(JSON.stringify(policy)) as Json);
}

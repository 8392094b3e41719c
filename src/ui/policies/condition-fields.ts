import { parseJson, type Json } from '../../formats/json';
import {
  breaksSourceRequirement,
  hasNotSucceeded,
  readRequiredTool,
  readSourceRequirement,
  type SourceRequirement,
} from '../../policy/metadata-conditions';
import { listSubconditions, OPERATORS, type Condition } from '../../policy/policy';

/** The last two are not operators of a policy. They are the form's words for two usual conditions on `metadata`. */
export type Operator = (typeof OPERATORS)[number] | 'wrong_source' | 'not_succeeded';

/** A condition as the form's controls hold it, which may be invalid. */
export interface ConditionFields {
  operator: Operator;
  field: string;
  /** A single value, or one value on each line. */
  operand: string;
  parts: ConditionFields[];
  requirement: SourceRequirement;
  requiredTool: string;
}

export const BLANK_CONDITION: ConditionFields = {
  operator: 'equals',
  field: '',
  operand: '',
  parts: [],
  requirement: { names: [], accepted: ['user'] },
  requiredTool: '',
};

export const isGroup = (operator: Operator): boolean => ['all', 'any', 'not'].includes(operator);

/** Formats a value for the form. A string that would be parsed as something else is put in quotes. */
function formatOperand(value: Json, operator: Operator): string {
  const isPlain =
    typeof value === 'string' &&
    value !== '' &&
    !value.includes('\n') &&
    parseOperand(value, operator) === value;
  return isPlain || operator === 'matches' ? (value as string) : JSON.stringify(value);
}

function parseOperand(text: string, operator: Operator): Json {
  if (operator === 'matches') return text;
  const parsed = parseJson(text);
  return parsed === undefined || (operator === 'contains' && typeof parsed !== 'string')
    ? text.trim()
    : parsed;
}

export function toConditionFields(condition: Condition): ConditionFields {
  const requirement = readSourceRequirement(condition);
  if (requirement) return { ...BLANK_CONDITION, operator: 'wrong_source', requirement };
  const requiredTool = readRequiredTool(condition);
  if (requiredTool) return { ...BLANK_CONDITION, operator: 'not_succeeded', requiredTool };

  const operator = OPERATORS.find((operator) => operator in condition) ?? 'always';
  if (!('field' in condition))
    return {
      ...BLANK_CONDITION,
      operator,
      parts: listSubconditions(condition).map(toConditionFields),
    };
  const operand = (condition as Record<string, Json>)[operator] ?? null;
  const values = operator !== 'equals' && Array.isArray(operand) ? operand : [operand];
  return {
    ...BLANK_CONDITION,
    operator,
    field: condition.field,
    operand: values.map((value) => formatOperand(value, operator)).join('\n'),
  };
}

export function toCondition(fields: ConditionFields): Json {
  const { operator, field, operand, parts } = fields;
  if (operator === 'wrong_source') return breaksSourceRequirement(fields.requirement);
  if (operator === 'not_succeeded') return hasNotSucceeded(fields.requiredTool);
  if (operator === 'always') return { always: true };
  if (isGroup(operator))
    return {
      [operator]:
        operator === 'not' ? toCondition(parts[0] ?? BLANK_CONDITION) : parts.map(toCondition),
    };
  const isList = operator === 'contains' || operator === 'not_in';
  const lines = operand.split('\n').filter((line) => line.trim());
  return {
    field: field.trim(),
    [operator]: isList
      ? lines.map((line) => parseOperand(line, operator))
      : parseOperand(operand, operator),
  };
}

/** Changes the operator. When a test becomes a group, the test is kept as the group's first part. */
export function withOperator(fields: ConditionFields, operator: Operator): ConditionFields {
  const wraps =
    isGroup(operator) &&
    (fields.parts.length === 0 || (operator === 'not' && fields.parts.length > 1));
  return { ...fields, operator, parts: wraps ? [fields] : fields.parts };
}

import { POINTS } from '../agent/guard';
import type { Json } from '../agent/json';
import type { Result } from '../agent/result';
import { readShape } from '../agent/shape';
import { OPERATORS, type Policy } from './policy';

const text = { type: 'string', minLength: 1 };

export const POLICY_SCHEMA = {
  type: 'object',
  required: ['id', 'condition', 'action'],
  properties: {
    id: { ...text, maxLength: 200 },
    condition: {
      type: 'object',
      properties: {
        field: text,
        equals: {},
        contains: { type: 'array', items: text, minItems: 1 },
        not_in: { type: 'array' },
        greater_than: { type: 'number' },
        always: { const: true },
      },
      // A misspelt operator would make a policy that never applies.
      additionalProperties: false,
    },
    action: { enum: ['allow', 'deny'] },
    reason: { type: 'string' },
    applies_to: { type: 'array', items: { enum: POINTS }, minItems: 1 },
    tools: { type: 'array', items: text, minItems: 1 },
  },
};

/** Checks a rule from a file or an editor. Fields that it does not know are kept. */
export function readPolicy(value: Json): Result<Policy> {
  const read = readShape<Policy>(POLICY_SCHEMA, value, 'A policy');
  if (!read.ok) return read;
  const { condition } = read.value;
  const operators = OPERATORS.filter((operator) => operator in condition);
  if (operators.length !== 1) {
    return { ok: false, message: `condition needs exactly one of ${OPERATORS.join(', ')}.` };
  }
  if ('always' in condition === 'field' in condition) {
    const fault = 'always' in condition ? 'has no meaning beside always' : 'is missing';
    return { ok: false, message: `condition.field ${fault}.` };
  }
  return read;
}

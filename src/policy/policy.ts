import { POINTS, type Point } from '../agent/guard';
import type { Json } from '../agent/json';

/** A rule in the DSL of the Agent Policy Specification (APS), with an id. */
export interface Policy {
  id: string;
  condition: Condition;
  action: 'allow' | 'deny';
  reason?: string;
  /** Absent for every point. */
  applies_to?: Point[];
  /** Narrows `tool_call`, and no other point, to these tools. */
  tools?: string[];
}

export type Condition =
  | { always: true }
  | { field: string; equals: Json }
  | { field: string; contains: string[] }
  | { field: string; not_in: Json[] }
  | { field: string; greater_than: number };

export const OPERATORS = ['equals', 'contains', 'not_in', 'greater_than', 'always'] as const;

export function pointsOf(policy: Policy): readonly Point[] {
  return policy.applies_to ?? POINTS;
}

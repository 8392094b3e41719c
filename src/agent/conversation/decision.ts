/**
 * The points in a turn at which policies are asked. The Agent Policy Specification (APS) defines the
 * first three, and Paddock adds the rest.
 */
export const POINTS = [
  'input',
  'tool_call',
  'output',
  'tool_result',
  'host_call',
  'handoff',
] as const;
export type Point = (typeof POINTS)[number];

export const ACTIONS = ['allow', 'deny', 'redact', 'transform', 'audit', 'ask'] as const;
export type Action = (typeof ACTIONS)[number];

/** The actions that block or change the value that was judged. */
export const ALTERING_ACTIONS = ['deny', 'redact', 'transform'] as const;

/** What one policy decided at one point. Paddock never quotes the judged value in a decision. */
export interface Decision {
  /** The policy's id. */
  policy: string;
  point: Point;
  action: Action | 'evaluation_error';
  /** The reason that the policy gives, or why the policy could not be evaluated. */
  reason?: string;
  /** Why the policy applied. Absent if the policy did not apply. */
  match?: string;
  /** The fields that the policy changed. */
  changed?: string[];
  /** An error was ignored: the policy could not be evaluated, and has `on_error: allow`. */
  passed?: true;
  /** The decision is about a reply's thinking, and does not affect the reply's text. */
  thinking?: true;
}

/** The `match` of a decision that holds the user's answer to a policy's `ask`. */
export const USER_ANSWER = 'your answer';

/** Whether a decision is a denial, or an evaluation error that counts as one. */
export function isBlocking({ action, passed }: Decision): boolean {
  return action === 'deny' || (action === 'evaluation_error' && !passed);
}

export function isChange({ changed = [] }: Decision): boolean {
  return changed.length > 0;
}

/** The first decision that blocks the judged value. */
export function findDenial(decisions: readonly Decision[] = []): Decision | undefined {
  return decisions.find((decision) => isBlocking(decision) && !decision.thinking);
}

/** Adds to a message or a sub-call the decisions of the policies that applied. */
export function withDecisions<T extends { decisions?: Decision[] }>(
  judged: T,
  decisions: readonly Decision[],
): T {
  const applied = decisions.filter(({ match }) => match !== undefined);
  return applied.length > 0
    ? { ...judged, decisions: [...(judged.decisions ?? []), ...applied] }
    : judged;
}

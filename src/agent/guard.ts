import type { Intent, Message } from './message';

export interface Guard {
  /** A policy could deny a reply, so none of it may be shown or stored before it is judged. */
  readonly holdsReplies: boolean;
  /** One decision for each policy asked, in order. It does not throw. */
  judge(subject: Subject, signal: AbortSignal): Promise<Decision[]>;
}

export const POINTS = ['input', 'tool_call', 'output'] as const;
export type Point = (typeof POINTS)[number];

export type Subject =
  | { point: 'input'; messages: readonly Message[] }
  | { point: 'tool_call'; call: Intent; replyContent: string }
  | { point: 'output'; content: string };

export interface Decision {
  policy: string;
  point: Point;
  action: 'allow' | 'deny';
  /** The policy's own words. */
  reason?: string;
  /** Why the policy applied; absent when it did not. It never quotes the value that was judged. */
  match?: string;
}

export function denialIn(decisions: readonly Decision[] = []): Decision | undefined {
  return decisions.find(({ action }) => action === 'deny');
}

/** Adds the decisions of those policies that had something to say. */
export function withDecisions<T extends { decisions?: Decision[] }>(
  judged: T,
  decisions: readonly Decision[],
): T {
  const matched = decisions.filter(({ match }) => match !== undefined);
  return matched.length > 0
    ? { ...judged, decisions: [...(judged.decisions ?? []), ...matched] }
    : judged;
}

import type { Json, JsonObject } from '../../formats/json';
import type { Mask, Message, ToolCallRequest } from '../conversation/message';
import type { Facts } from './facts';
import type { Ask } from './question';

export interface Guard {
  /** Whether a policy might ever decide so there. What it might deny or change is held back until it is judged. */
  mayDecide(actions: readonly Action[], point: Point, tool?: string): boolean;
  /** It does not throw. Once the signal is aborted, the verdict counts for nothing. */
  judge<S extends Subject>(subject: S, hearing: GuardContext): Promise<Verdict<S>>;
}

export interface GuardContext {
  facts: Facts;
  signal: AbortSignal;
  /** For a policy that needs the user's leave to reach its server. */
  ask: Ask;
  /** Converts changed arguments as the tool would get them, so that later policies judge those. */
  convertArguments?: (args: JsonObject) => Promise<JsonObject | undefined>;
}

/** Those of APS, and then Paddock's own. */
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

/** The actions after which something does not go on as it was. */
export const ALTERING_ACTIONS = ['deny', 'redact', 'transform'] as const;

/** Something that is about to be done, with arguments. */
export type CallSubject = { call: ToolCallRequest } & (
  | { point: 'tool_call'; replyContent: string }
  /** `call` names a function of `host`. */
  | { point: 'host_call'; tool: string }
  /** `call` names the agent that is to take over. */
  | { point: 'handoff'; from: string }
);

export type Subject =
  | CallSubject
  | { point: 'input'; messages: readonly Message[] }
  | { point: 'output'; content: string }
  | { point: 'tool_result'; call: ToolCallRequest; result: Json };

export interface Verdict<S extends Subject = Subject> {
  /** One for each policy asked, in order. */
  decisions: Decision[];
  /** How long each took. */
  durationsMs?: number[];
  /** As the policies left it. */
  subject: S;
  /** Something was redacted from it. */
  redacted?: boolean;
  /** For input: what must hold for its messages at every later step too. */
  masks?: Mask[];
}

/** Nothing that Paddock writes into a decision quotes the value that was judged. */
export interface Decision {
  policy: string;
  point: Point;
  action: Action | 'evaluation_error';
  /** The policy's own words, or why it could not be evaluated. */
  reason?: string;
  /** Why the policy applied; absent when it did not. */
  match?: string;
  /** The fields that it changed. */
  changed?: string[];
  /** It could not be evaluated, and its `on_error` let things go on. */
  passed?: true;
  /** It is about a reply's thinking, and has no effect on the rest. */
  thinking?: true;
}

export function judgedToolName(subject: Subject): string | undefined {
  if (subject.point === 'host_call') return subject.tool;
  return subject.point === 'tool_call' || subject.point === 'tool_result'
    ? subject.call.name
    : undefined;
}

/** A denial, or an evaluation error that counts as one. */
export function isBlocking({ action, passed }: Decision): boolean {
  return action === 'deny' || (action === 'evaluation_error' && !passed);
}

export function findDenial(decisions: readonly Decision[] = []): Decision | undefined {
  return decisions.find((decision) => isBlocking(decision) && !decision.thinking);
}

export function isChange({ changed = [] }: Decision): boolean {
  return changed.length > 0;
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

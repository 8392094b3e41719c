import type { Json, JsonObject } from '../../formats/json';
import type { ToolCallRequest } from '../conversation/call';
import type { Action, Decision, Point } from '../conversation/decision';
import type { Mask, Message } from '../conversation/message';
import type { ArgumentSources } from '../conversation/source';
import type { Facts } from './facts';
import type { Ask } from './question';

/** The policies of a step. */
export interface Guard {
  /**
   * Whether any policy could ever take one of the actions at the point. The loop uses the answer to
   * hold back a value until it has been judged.
   */
  mayDecide(actions: readonly Action[], point: Point, tool?: string): boolean;
  /** Asks every policy about the subject, and never throws. If the signal is aborted, the verdict must be ignored. */
  judge<S extends Subject>(subject: S, context: GuardContext): Promise<Verdict<S>>;
}

/** The value that policies judge, and the point at which they judge it. */
export type Subject =
  | CallSubject
  | { point: 'input'; messages: readonly Message[] }
  | { point: 'output'; content: string }
  | { point: 'tool_result'; call: ToolCallRequest; result: Json };

/** An action with arguments, which is judged before it happens. */
export type CallSubject = { call: ToolCallRequest } & (
  | { point: 'tool_call'; replyContent: string }
  /** `call.name` is the host function, and `tool` is the tool that calls it. */
  | { point: 'host_call'; tool: string }
  /** `call.name` is the agent that is to take over. */
  | { point: 'handoff'; from: string }
);

export interface GuardContext {
  facts: Facts;
  signal: AbortSignal;
  /** Asks the user for consent before a policy contacts its server. */
  ask: Ask;
  /** Only for a `CallSubject`. Says where its arguments came from, also after a policy has changed them. */
  findSources?: (args: JsonObject) => ArgumentSources;
  /** Converts arguments that one policy changed, so that later policies judge what the tool would get. Gives `undefined` if they are invalid. */
  convertArguments?: (args: JsonObject) => Promise<JsonObject | undefined>;
}

export interface Verdict<S extends Subject = Subject> {
  /** One decision for each policy that was asked, in order. */
  decisions: Decision[];
  /** How long each decision took. */
  durationsMs?: number[];
  /** The subject after the policies' changes. */
  subject: S;
  /** A policy redacted something from the subject. */
  redacted?: boolean;
  /** At `input`: the changes to messages that must also apply at every later step. */
  masks?: Mask[];
}

/** The tool that a subject is about, if it is about one. */
export function judgedToolName(subject: Subject): string | undefined {
  if (subject.point === 'host_call') return subject.tool;
  return subject.point === 'tool_call' || subject.point === 'tool_result'
    ? subject.call.name
    : undefined;
}

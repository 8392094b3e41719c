import type { Json, JsonObject } from '../../formats/json';
import type { Handoff } from '../call/handoff';
import type { Track } from '../call/recorder';
import type { Message, ToolCallRequest } from '../conversation/message';
import type { ReplyFormat } from './model';
import type { Answer, Question } from './question';

/** The tools of a turn. Neither method throws, and both return soon after the signal is aborted. */
export interface Toolbox {
  readonly specs: readonly ToolSpec[];
  /** Finds the tool and fits the arguments to its schema. Runs none of the tool's code. */
  check(call: ToolCallRequest, signal: AbortSignal): Promise<CheckResult>;
  /** Only for a call that has passed `check`. */
  run(call: ToolCallRequest, scope: CallScope): Promise<Outcome>;
}

/** What the turn lends to a call while it runs. Each of these is reported, and none throws. */
export interface CallScope {
  readonly signal: AbortSignal;
  /** How many calls it is within. */
  readonly depth: number;
  /** All that it takes from outside must go through this, or be kept on it. */
  readonly track: Track;
  /** Calls another tool, checked and judged like a direct call. The signal must end with this call. */
  callTool(call: ToolCallRequest, signal: AbortSignal): Promise<Outcome>;
  /** Uses a host function, checked and judged likewise. */
  callHost(use: HostCall, signal: AbortSignal): Promise<Outcome>;
  /** Asks the turn's model, with no tools, under the policies for input and output. */
  askModel(messages: readonly Message[], format?: ReplyFormat): Promise<Outcome>;
  ask(question: Question, signal?: AbortSignal): Promise<Answer>;
  /** How long it, and all within it, has waited for the user so far. */
  waitedMs(): number;
}

export interface HostCall {
  tool: string;
  call: ToolCallRequest;
  check: (args: JsonObject) => CheckResult;
  run: (args: JsonObject, scope: CallScope) => Promise<Outcome>;
}

/** What a model is told of a tool. */
export interface ToolSpec {
  name: string;
  description: string;
  parameters: JsonObject;
}

/** With `remote`, the tool runs on a server. */
export type CheckResult =
  { ok: true; arguments: JsonObject; conversions: Conversion[]; remote?: true } | Refusal;

export interface Refusal {
  ok: false;
  failure: Failure;
}

export const refuse = (kind: Failure['kind'], message: string): Refusal => ({
  ok: false,
  failure: { kind, message },
});

export const STOPPED = refuse('stopped', 'Stopped by the user.');

/** An argument that arrived in another type than the schema asks for. `path` is dotted. */
export interface Conversion {
  path: string;
  from: Json;
  to: Json;
}

/** With `json`, the tool returned something other than a string, and `content` is its JSON. */
export type Outcome = ({ ok: true; content: string; json?: true } | Refusal) & {
  logs?: LogLine[];
  /** It came from a server. */
  outside?: true;
  handoff?: Handoff;
};

export const FAILURE_KINDS = [
  'error',
  'load-error',
  'bad-result',
  'too-large',
  'timeout',
  'stalled',
  'memory',
  'stack',
  'unknown-tool',
  'bad-arguments',
  'denied',
  'stopped',
] as const;

export interface Failure {
  kind: (typeof FAILURE_KINDS)[number];
  message: string;
  /** For the model: how to do better. */
  hints?: string[];
  /** For the tool's author: where in the source, from 1. */
  line?: number;
}

export interface LogLine {
  level: string;
  text: string;
}

/** A failure as the model reads it. */
export function failureContent({ kind, message, hints }: Failure): string {
  return JSON.stringify({ error: { kind, message, hints } });
}

import type { JsonObject } from '../../formats/json';
import type { Conversion, ToolCallRequest } from '../conversation/call';
import type { Message } from '../conversation/message';
import type { Outcome, Progress, Refusal, ResultFile } from '../conversation/outcome';
import type { ReplyFormat } from '../conversation/settings';
import type { Answer, Question } from './question';

/** The tools of a step. No method throws, and each returns soon after the signal is aborted. */
export interface Toolbox {
  readonly specs: readonly ToolSpec[];
  /** Finds the tool and validates the arguments against its schema. None of the tool's code runs. */
  check(call: ToolCallRequest, signal: AbortSignal): Promise<CheckResult>;
  /** Runs a call that has passed `check`. */
  run(call: ToolCallRequest, scope: CallScope): Promise<Outcome>;
  /** Puts the files of a result that policies have passed into the chat's folder. Gives a message if it cannot. */
  keepFiles(files: readonly ResultFile[]): Promise<string | undefined>;
}

/** What a model is told about a tool. */
export interface ToolSpec {
  name: string;
  description: string;
  /** A JSON Schema for the arguments. */
  parameters: JsonObject;
}

export type CheckResult = CheckedArguments | Refusal;

export interface CheckedArguments {
  ok: true;
  /** The arguments after conversion to the types of the schema. */
  arguments: JsonObject;
  conversions: Conversion[];
  /** The tool runs on an MCP server. */
  remote?: true;
}

/** What a running tool may do. Every use is reported as events, and no method throws. */
export interface CallScope {
  readonly signal: AbortSignal;
  /** How many tool calls enclose this call: 0 for a direct call. */
  readonly depth: number;
  /** Calls another tool, which is checked and judged like a direct call. The signal must be aborted when the caller ends. */
  callTool(call: ToolCallRequest, signal: AbortSignal): Promise<Outcome>;
  /** Calls a host function, which is checked and judged in the same way. */
  callHost(hostCall: HostCall, signal: AbortSignal): Promise<Outcome>;
  /** Asks the step's model, with no tools, under the policies for input and output. */
  askModel(messages: readonly Message[], format?: ReplyFormat): Promise<Outcome>;
  ask(question: Question, signal?: AbortSignal): Promise<Answer>;
  reportProgress(progress: Progress): void;
  /** How long this call and its sub-calls have waited for the user. A tool's time limit excludes that time. */
  waitedMs(): number;
  /** Gets an answer from a server through the call's `CallRecorder`. `callHost` already does so. */
  recordAnswer(getAnswer: () => Promise<Outcome>): Promise<Outcome>;
  /** The clock and random values that the tool's code must read, if they are fixed. */
  fixedReadings(): JsonObject | undefined;
  /** Records the clock and random values that the tool's code read. */
  recordReadings(readings: JsonObject): void;
}

export interface HostCall {
  /** The name of the tool that calls the host function. */
  tool: string;
  call: ToolCallRequest;
  check: (args: JsonObject) => CheckResult;
  run: (args: JsonObject, scope: CallScope) => Promise<Outcome>;
}

/** Whether a tool passes the conversation to another agent, going by its name or its description. */
export function isHandoff({ name, description }: ToolSpec): boolean {
  return /^hand_?off/i.test(name) || /^hand the conversation over\b/i.test(description);
}

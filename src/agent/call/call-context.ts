import type { ToolCallRequest } from '../conversation/call';
import type { ResultFile } from '../conversation/outcome';
import type { CallRecorder } from '../turn/call-recorder';
import type { Facts } from '../turn/facts';
import { editsArguments, type Answer, type Question } from '../turn/question';
import type { StepContext } from '../turn/turn';
import { RecordingKey } from './recording-key';
import type { CallReporter } from './reporter';
import { WaitTimer } from './wait-timer';

/** The state of one running call: a direct call, or a sub-call to a tool or a host function. */
export interface CallContext {
  readonly step: StepContext;
  /** The text of the reply that made the direct call. */
  readonly replyContent: string;
  readonly signal: AbortSignal;
  /** How many tool calls enclose this call: 0 for a direct call. */
  readonly depth: number;
  readonly reporter: CallReporter;
  /** Shared by a direct call and all of its sub-calls. */
  readonly recorder: CallRecorder;
  readonly recordingKey: RecordingKey;
  readonly waitTimer: WaitTimer;
  /** The sub-calls and questions that this call has started. The call ends only after all of them. */
  readonly pendingWork: Promise<unknown>[];
  /** The files in the results of this call's sub-calls. They become part of this call's own result. */
  readonly innerFiles: ResultFile[];
  /** The facts from when the tool call started. A host call has the facts of the tool that makes it. */
  facts: Facts;
}

export function openDirectCall(
  step: StepContext,
  replyContent: string,
  reporter: CallReporter,
  recorder: CallRecorder,
): CallContext {
  return {
    step,
    replyContent,
    signal: step.signal,
    depth: 0,
    reporter,
    recorder,
    recordingKey: new RecordingKey(),
    waitTimer: new WaitTimer(),
    pendingWork: [],
    innerFiles: [],
    facts: step.counters.facts,
  };
}

export interface SubCallRequest {
  call: ToolCallRequest;
  signal: AbortSignal;
  /** Only for a call to a host function: the name of the tool that makes it. */
  hostCaller?: string;
}

export function openSubCall(
  parent: CallContext,
  { call, signal, hostCaller }: SubCallRequest,
  reporter: CallReporter,
): CallContext {
  return {
    ...parent,
    signal,
    depth: hostCaller ? parent.depth : parent.depth + 1,
    reporter,
    recordingKey: parent.recordingKey.forSubCall(call),
    waitTimer: new WaitTimer(parent.waitTimer),
    pendingWork: [],
    innerFiles: [],
  };
}

/** Asks the user on behalf of a call. The question and the answer are reported, and the wait is timed. */
export function askUser(
  { step, reporter, waitTimer, pendingWork, signal: callSignal }: CallContext,
  question: Question,
  signal = callSignal,
): Promise<Answer> {
  async function askAndReport(): Promise<Answer> {
    await reporter.report({ type: 'asked', question });
    const answer = await waitTimer.time(() => step.ask(question, signal));
    const userAnswer = signal.aborted ? undefined : answer;
    await reporter.report({
      type: 'answered',
      title: question.title,
      answer: userAnswer,
      ...(editsArguments(question, userAnswer) && { edited: true }),
    });
    return answer;
  }
  const answering = askAndReport();
  pendingWork.push(answering);
  return answering;
}

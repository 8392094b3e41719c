import type { JsonObject } from '../../formats/json';
import type { ToolCallRequest } from '../conversation/call';
import { refuse, STOPPED, type Outcome, type ResultFile } from '../conversation/outcome';
import { holdsResult, withArgumentsHeldBack } from '../redaction/hold';
import type { Question } from '../turn/question';
import type { CallScope, CheckResult, HostCall, Toolbox } from '../turn/toolbox';
import { askModel } from './ask-model';
import { authorizeCall } from './authorize-call';
import { askUser, openSubCall, type CallContext, type SubCallRequest } from './call-context';
import { judgeResult } from './judge-result';

/** How deeply tools may call each other. */
const MAX_DEPTH = 4;
/** All the sub-calls of a direct call are stored in its message, so their number is limited. */
const MAX_SUB_CALLS = 1000;

const ABANDONED = refuse('stopped', 'The tool that made this call ended without waiting for it.');

/**
 * The only place where a tool runs, whether a model, a script or another tool called it:
 * check the arguments, judge them, run the tool, and judge its result.
 */
export async function executeToolCall(
  context: CallContext,
  request: ToolCallRequest,
): Promise<Outcome> {
  const { step, signal, reporter, replyContent } = context;
  const { name } = request;
  // The call is counted before the first `await`, so parallel calls are counted in their order.
  const factsBefore = step.counters.startCall(name);

  const check = (args: JsonObject): Promise<CheckResult> =>
    step.toolbox.check({ name, arguments: args }, signal);
  const checked = await check(request.arguments);
  if (!checked.ok) {
    // Policies never judge invalid arguments. The model must still see what it sent in order to correct it.
    if (!signal.aborted) await reporter.showArguments(request.arguments);
    return checked;
  }

  context.facts = { ...factsBefore, remote_tool: !!checked.remote };
  const authorized = await authorizeCall(context, {
    subject: { point: 'tool_call', call: { name, arguments: checked.arguments }, replyContent },
    original: request.arguments,
    conversions: checked.conversions,
    remote: checked.remote,
    check,
  });
  if (!authorized.ok) return authorized;

  const call = { name, arguments: authorized.arguments };
  if (holdsResult(step.guard, name)) reporter.outcomeHold.begin();
  const outcome = await step.toolbox.run(call, createScope(context));
  if (outcome.outside) step.counters.noteOutsideRead();
  await Promise.all(context.pendingWork);

  const judged = await judgeResult(context, call, withInnerFiles(outcome, context.innerFiles));
  const kept = context.depth === 0 ? await keepFiles(step.toolbox, judged) : judged;
  return { ...kept, outside: outcome.outside };
}

function withInnerFiles(outcome: Outcome, innerFiles: readonly ResultFile[]): Outcome {
  if (!outcome.ok || innerFiles.length === 0) return outcome;
  const byName = new Map(
    [...innerFiles, ...(outcome.files ?? [])].map((file) => [file.name, file]),
  );
  return { ...outcome, files: [...byName.values()] };
}

async function keepFiles(toolbox: Toolbox, outcome: Outcome): Promise<Outcome> {
  const error = outcome.ok && outcome.files && (await toolbox.keepFiles(outcome.files));
  return error
    ? refuse('too-large', `The tool ran, but its files could not be kept. ${error}`)
    : outcome;
}

/** Runs a host function for a tool: check the arguments, judge them, and run the function. */
async function executeHostCall(
  context: CallContext,
  { tool, call, check, run }: HostCall,
): Promise<Outcome> {
  const checked = check(call.arguments);
  if (!checked.ok) return checked;

  const authorized = await authorizeCall(context, {
    subject: { point: 'host_call', tool, call: { ...call, arguments: checked.arguments } },
    original: call.arguments,
    conversions: checked.conversions,
    check: (args) => Promise.resolve(check(args)),
  });
  if (!authorized.ok) return authorized;

  const scope = createScope(context);
  const outcome = await scope.recordAnswer(() => run(authorized.arguments, scope));
  if (outcome.outside) context.step.counters.noteOutsideRead();
  return outcome;
}

/** The interface through which a running tool uses its call's context. */
function createScope(context: CallContext): CallScope {
  const { signal, depth, recorder, recordingKey, waitTimer } = context;
  return {
    signal,
    depth,
    callTool: (call, callSignal) =>
      runSubCall(context, { call, signal: callSignal }, async (subCall) =>
        subCall.depth > MAX_DEPTH
          ? refuse('stack', `Tools may call each other ${MAX_DEPTH} deep at most.`)
          : executeToolCall(subCall, call),
      ),
    callHost: (hostCall, callSignal) =>
      runSubCall(
        context,
        { call: hostCall.call, signal: callSignal, hostCaller: hostCall.tool },
        (subCall) => executeHostCall(subCall, hostCall),
      ),
    askModel: (messages, format) => askModel(context, messages, format),
    ask: (question, questionSignal) =>
      askUser(context, withSources(context, question), questionSignal),
    reportProgress: (progress) =>
      void context.pendingWork.push(context.reporter.report({ type: 'progress', progress })),
    waitedMs: () => waitTimer.elapsedMs,
    recordAnswer: (getAnswer) => recorder.answer(recordingKey.value, signal, getAnswer),
    fixedReadings: () => recorder.fixedReadings(recordingKey.value),
    recordReadings: (readings) => recorder.recordReadings(recordingKey.value, readings),
  };
}

/** A question about a grant shows where its arguments came from, as a policy's question does. */
function withSources({ step, reporter }: CallContext, question: Question): Question {
  if (question.kind !== 'approval') return question;
  const sources = step.sources.find(question.arguments, { within: reporter.directCall });
  return { ...question, sources, isSubCall: !!reporter.subCallId };
}

/** Reports the start of a sub-call, runs `execute` in the sub-call's own context, and reports the end. */
function runSubCall(
  parent: CallContext,
  request: SubCallRequest,
  execute: (context: CallContext) => Promise<Outcome>,
): Promise<Outcome> {
  if (parent.reporter.subCallCount >= MAX_SUB_CALLS)
    return Promise.resolve(
      refuse('too-large', `A call may make ${MAX_SUB_CALLS} further calls at most.`),
    );
  const { call, signal, hostCaller } = request;
  const shownCall = withArgumentsHeldBack(parent.step.guard, call, hostCaller);
  const reporter = parent.reporter.forSubCall(shownCall);
  const context = openSubCall(parent, request, reporter);

  async function run(): Promise<Outcome> {
    const within = parent.reporter.subCallId;
    await reporter.report({ type: 'sub-call-start', within, call: shownCall, host: !!hostCaller });
    const result: Outcome = signal.aborted ? STOPPED : await execute(context);
    const wasAbandoned =
      !result.ok &&
      result.failure.kind === 'stopped' &&
      signal.aborted &&
      !parent.step.signal.aborted;
    if (result.ok && result.files) parent.innerFiles.push(...result.files);
    const withoutFiles = result.ok && result.files ? { ...result, files: undefined } : result;
    const outcome: Outcome = wasAbandoned ? ABANDONED : withoutFiles;
    await Promise.all(context.pendingWork);
    if (outcome.ok && !hostCaller) parent.step.counters.noteSuccess(call.name);
    await reporter.reportEnd(outcome);
    // Only the sub-call is marked as outside content. Policies learn of the read from `counters`.
    const { outside, ...forCaller } = outcome;
    return forCaller;
  }
  const running = run();
  parent.pendingWork.push(running);
  return running;
}

import { buildPrompt, endingOf, newId, redactMessages, type Message } from '../agent';
import { parseJson, type Json } from '../formats/json';
import { errorMessage } from '../formats/result';
import { SAMPLES, sum } from '../telemetry/statistics';
import { installInMemory, type InstalledTool } from '../tools/environment';
import { explainEnding } from '../workbench/turn/endings';
import { MemoryChat, type ChatOptions } from '../workbench/turn/memory-chat';
import type { Runtime } from '../workbench/turn/runtime';
import type { EvalCase } from './dataset';
import { runEvaluators, type NamedFinding } from './evaluators/catalog';
import type { CaseMessage, OfferedFunction } from './inputs/case-inputs';
import { toToolSpec } from './inputs/tool-spec';
import { createJudge } from './judge';
import type { EvalTrial, Transcript, TrialSlot } from './run';
import { overrideDescription, type Column } from './variant';

interface TrialOptions {
  signal: AbortSignal;
  timeoutMs: number;
  judge?: string;
}

interface FinishedTrial {
  result: Omit<EvalTrial, keyof TrialSlot>;
  transcript: Transcript;
}

function toBranch(history: readonly CaseMessage[]): Message[] {
  const ids = history.map(() => newId());
  return history.map(({ role, content }, index) => ({
    role,
    content,
    id: ids[index] ?? '',
    parent: ids[index - 1] ?? null,
  }));
}

const createStubTool = (offered: OfferedFunction): InstalledTool => ({
  ...installInMemory({ ...toToolSpec(offered), source: '' }),
  remote: () => Promise.resolve({ ok: true, content: 'Not run: only the call is scored.' }),
});

function buildChatOptions(
  { inputs: { history, files = {}, format, functions } }: EvalCase,
  column: Column,
): ChatOptions {
  const { model, agent, scenario, system, options, calls } = column;
  return {
    settings: {
      model,
      agent,
      scenario,
      system,
      options,
      format,
      ...(functions && { maxSteps: 1 }),
    },
    calls,
    history: toBranch(history),
    files: Object.entries(files).map(([name, text]) => new File([text], name)),
    tools: functions?.map((offered) => createStubTool(overrideDescription(offered, column))),
    tracing: { withContent: true },
  };
}

const isStructure = (value: Json | undefined): boolean =>
  typeof value === 'object' && value !== null;

/** A reply is text, unless the case asks for a format or expects something other than text to be compared as a whole. */
function parseOutput(text: string, { inputs, raw, evaluators }: EvalCase): Json {
  const expectsStructure =
    isStructure(raw.expected_output) ||
    evaluators.some(
      ({ args }) =>
        isStructure(args.value) || args.type_name === 'dict' || args.type_name === 'list',
    );
  const parsed = parseJson(text);
  return parsed !== undefined && (!!inputs.format || (expectsStructure && isStructure(parsed)))
    ? parsed
    : text;
}

function decideOutcome(findings: readonly NamedFinding[]): EvalTrial['outcome'] {
  if (findings.some(({ value }) => value === false)) return 'failed';
  return findings.some(({ value }) => value === true) ? 'passed' : 'unchecked';
}

/** Runs a case on a column and evaluates the answer. Returns `undefined` if the run was cancelled. */
export async function runTrial(
  runtime: Runtime,
  evalCase: EvalCase,
  column: Column,
  options: TrialOptions,
): Promise<FinishedTrial | undefined> {
  const timeout = AbortSignal.timeout(options.timeoutMs);
  const signal = AbortSignal.any([options.signal, timeout]);
  const finished = await sendAndEvaluate(runtime, evalCase, column, { ...options, signal }).catch(
    (error: unknown): FinishedTrial => ({
      result: {
        outcome: 'error',
        error: errorMessage(error),
        findings: [],
        ms: 0,
        simulated: false,
      },
      transcript: { messages: [] },
    }),
  );
  if (options.signal.aborted) return undefined;
  const error = `The trial took longer than the limit of ${options.timeoutMs / 1000} s.`;
  return timeout.aborted
    ? { ...finished, result: { ...finished.result, outcome: 'error', error } }
    : finished;
}

async function sendAndEvaluate(
  runtime: Runtime,
  evalCase: EvalCase,
  column: Column,
  { signal, judge }: TrialOptions,
): Promise<FinishedTrial> {
  const { raw, inputs, evaluators } = evalCase;
  const chat = new MemoryChat(runtime, buildChatOptions(evalCase, column));
  const last = await chat.send(inputs.prompt, signal);
  if (!chat.record) throw new Error('The turn left no trace.');
  const { summary, trace } = chat.record;
  const messages = redactMessages(chat.messages);
  const spans = trace.spans.map(({ content, ...span }) => span);
  const transcript = { messages, trace: { ...trace, spans } };
  const measurements = {
    ms: summary.ms,
    simulated: summary.simulated,
    inputTokens: sum(SAMPLES.inputTokens([summary])),
    outputTokens: sum(SAMPLES.outputTokens([summary])),
  };

  const ending = endingOf(last) ?? { kind: 'stopped' };
  const failure = ending.kind === 'failed' ? ending.failure : undefined;
  // BFCL scores a call that cannot be parsed as no call, rather than as an error.
  if (signal.aborted || (failure && !(inputs.functions && failure.kind === 'broken-call'))) {
    const error = [failure?.message, failure?.detail].filter(Boolean).join(' ');
    return { result: { ...measurements, outcome: 'error', error, findings: [] }, transcript };
  }

  const start = inputs.history.length + 1;
  const promptIds = new Set(messages.slice(0, start).map(({ id }) => id));
  const trialData = {
    rawCase: raw,
    inputs,
    trace,
    ms: summary.ms,
    generated: messages.slice(start),
    promptMessages: buildPrompt(chat.messages, {}).filter(({ id }) => promptIds.has(id)),
    output: parseOutput(last.role === 'assistant' ? last.content : '', evalCase),
  };
  const askJudge = createJudge(runtime, { chosen: judge, fallback: chat.model.name }, signal);
  const { findings, errors } = await runEvaluators(evaluators, trialData, {
    sandbox: runtime.environment.sandbox,
    signal,
    askJudge,
  });
  // A case that offers functions is limited to one step on purpose.
  const isAsPlanned = !!inputs.functions && ending.kind === 'step-limit';
  const result = {
    ...measurements,
    findings,
    note: isAsPlanned ? undefined : explainEnding(last, ending),
    ...(errors.length > 0
      ? { outcome: 'error' as const, error: errors.join(' ') }
      : { outcome: decideOutcome(findings) }),
  };
  return { result, transcript };
}

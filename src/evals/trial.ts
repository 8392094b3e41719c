import { buildPrompt, endingOf, newId, redactMessages, type Message } from '../agent';
import { parseJson, type Json } from '../formats/json';
import { errorMessage } from '../formats/result';
import { SAMPLES, sum } from '../telemetry/statistics';
import { installInMemory, type InstalledTool } from '../tools/environment';
import { explainEnding } from '../workbench/turn/endings';
import { MemoryChat, type ChatOptions } from '../workbench/turn/memory-chat';
import type { Runtime } from '../workbench/turn/runtime';
import { toToolSpec } from './bfcl/functions';
import type { EvalCase } from './dataset';
import { runEvaluators, type NamedFinding } from './evaluators/catalog';
import type { CaseMessage, OfferedFunction } from './inputs';
import { createJudge } from './judge';
import type { EvalTrial, Transcript, TrialSlot } from './run';
import { overrideDescription, type Column } from './variant';

interface Terms {
  signal: AbortSignal;
  timeoutMs: number;
  judge?: string;
}

interface Tried {
  result: Omit<EvalTrial, keyof TrialSlot>;
  transcript: Transcript;
}

function linked(history: readonly CaseMessage[]): Message[] {
  const ids = history.map(() => newId());
  return history.map(({ role, content }, at) => ({
    role,
    content,
    id: ids[at] ?? '',
    parent: ids[at - 1] ?? null,
  }));
}

const neverRun = (offered: OfferedFunction): InstalledTool => ({
  ...installInMemory({ ...toToolSpec(offered), source: '' }),
  remote: () => Promise.resolve({ ok: true, content: 'Not run: only the call is scored.' }),
});

function openingOf(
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
    history: linked(history),
    files: Object.entries(files).map(([name, text]) => new File([text], name)),
    tools: functions?.map((offered) => neverRun(overrideDescription(offered, column))),
    tracing: { withContent: true },
  };
}

const isStructure = (value: Json | undefined): boolean =>
  typeof value === 'object' && value !== null;

/** A reply is text, unless the case asks for a format or expects something other than text to be compared as a whole. */
function outputOf(text: string, { inputs, raw, evaluators }: EvalCase): Json {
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

function outcomeOf(findings: readonly NamedFinding[]): EvalTrial['outcome'] {
  if (findings.some(({ value }) => value === false)) return 'failed';
  return findings.some(({ value }) => value === true) ? 'passed' : 'unchecked';
}

/** Puts a case to a column, and evaluates what comes of it. There is nothing if it was cancelled. */
export async function runTrial(
  venue: Runtime,
  one: EvalCase,
  column: Column,
  terms: Terms,
): Promise<Tried | undefined> {
  const timeout = AbortSignal.timeout(terms.timeoutMs);
  const signal = AbortSignal.any([terms.signal, timeout]);
  const tried = await attempt(venue, one, column, { ...terms, signal }).catch(
    (error: unknown): Tried => ({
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
  if (terms.signal.aborted) return undefined;
  const error = `It took longer than the limit of ${terms.timeoutMs / 1000} s.`;
  return timeout.aborted
    ? { ...tried, result: { ...tried.result, outcome: 'error', error } }
    : tried;
}

async function attempt(
  venue: Runtime,
  one: EvalCase,
  column: Column,
  { signal, judge }: Terms,
): Promise<Tried> {
  const { raw, inputs, evaluators } = one;
  const chat = new MemoryChat(venue, openingOf(one, column));
  const last = await chat.send(inputs.prompt, signal);
  if (!chat.record) throw new Error('The turn left no trace.');
  const { summary, trace } = chat.record;
  const messages = redactMessages(chat.messages);
  const spans = trace.spans.map(({ content, ...span }) => span);
  const transcript = { messages, trace: { ...trace, spans } };
  const figures = {
    ms: summary.ms,
    simulated: summary.simulated,
    inputTokens: sum(SAMPLES.inputTokens([summary])),
    outputTokens: sum(SAMPLES.outputTokens([summary])),
  };

  const ending = endingOf(last) ?? { kind: 'stopped' };
  const failure = ending.kind === 'failed' ? ending.failure : undefined;
  // To BFCL, a call that cannot be parsed is no call.
  if (signal.aborted || (failure && !(inputs.functions && failure.kind === 'broken-call'))) {
    const error = [failure?.message, failure?.detail].filter(Boolean).join(' ');
    return { result: { ...figures, outcome: 'error', error, findings: [] }, transcript };
  }

  const start = inputs.history.length + 1;
  const asked = new Set(messages.slice(0, start).map(({ id }) => id));
  const evidence = {
    rawCase: written,
    inputs,
    trace,
    ms: summary.ms,
    generated: messages.slice(start),
    promptMessages: buildPrompt(chat.messages, {}).filter(({ id }) => asked.has(id)),
    output: outputOf(last.role === 'assistant' ? last.content : '', one),
  };
  const askJudge = createJudge(venue, { chosen: judge, usual: chat.model.name }, signal);
  const { findings, faults } = await runEvaluators(evaluators, evidence, {
    sandbox: venue.environment.sandbox,
    signal,
    askJudge,
  });
  const isAsPlanned = !!inputs.functions && ending.kind === 'step-limit';
  const result = {
    ...figures,
    findings,
    note: isAsPlanned ? undefined : explainEnding(last, ending),
    ...(faults.length > 0
      ? { outcome: 'error' as const, error: faults.join(' ') }
      : { outcome: outcomeOf(findings) }),
  };
  return { result, transcript };
}

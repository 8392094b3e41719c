import { newId } from '../agent';
import { fingerprint } from '../formats/fingerprint';
import { canonicalJson } from '../formats/json';
import { InputError } from '../formats/result';
import { MemoryChat } from '../workbench/turn/memory-chat';
import type { Runtime } from '../workbench/turn/runtime';
import type { Dataset } from './dataset';
import type { EvalRun, EvalTrial, Transcript, TrialSlot } from './run';
import { runTrial } from './trial';
import { applyVariant } from './variant';

export type EvalPlan = Pick<EvalRun, 'dataset' | 'columns' | 'repeats' | 'judge'>;

/**
 * Checks a plan and turns it into a run, without sending anything. Throws an `InputError`, or the
 * runtime's own error, if a column cannot run.
 */
export function planRun(
  runtime: Runtime,
  { cases, reportEvaluators }: Dataset,
  plan: EvalPlan,
): EvalRun {
  if (cases.length === 0) throw new InputError('The dataset has no cases.');
  const tools = new Set([
    ...runtime.library.tools.map(({ definition }) => definition.name),
    ...cases.flatMap(({ inputs }) => inputs.functions?.map(({ name }) => name) ?? []),
  ]);
  const columns = plan.columns.map((column) => {
    const unknownTool = Object.keys(column.descriptions ?? {}).find((name) => !tools.has(name));
    if (unknownTool)
      throw new InputError(
        `${column.name} has a description for the tool ${unknownTool}, which does not exist.`,
      );
    const { model } = new MemoryChat(runtime, { settings: column });
    return column.name === 'default' ? { ...column, name: model.name, model: model.name } : column;
  });
  if (plan.judge) runtime.chooseModel(plan.judge);
  return {
    ...plan,
    columns,
    unbuilt: reportEvaluators,
    id: newId(),
    startedAt: Date.now(),
    cases: cases.map(({ name }) => name),
    fingerprint: fingerprint(canonicalJson(cases.map(({ raw, evaluators }) => [raw, evaluators]))),
  };
}

export interface RunTrialsOptions {
  concurrency: number;
  timeoutMs: number;
  /** Cancels the run. A trial that is cut short is not reported. */
  signal: AbortSignal;
  /** The runner awaits this callback. If the callback throws, the run ends with that error. */
  onTrial: (trial: EvalTrial, transcript: Transcript) => unknown;
}

export async function runTrials(
  runtime: Runtime,
  { cases }: Dataset,
  run: EvalRun,
  slots: readonly TrialSlot[],
  options: RunTrialsOptions,
): Promise<void> {
  const failed = new AbortController();
  const signal = AbortSignal.any([options.signal, failed.signal]);
  const runtimes = run.columns.map((column) => ({
    ...runtime,
    library: applyVariant(runtime.library, column),
  }));
  // The workers share one iterator, so each slot is taken once.
  const queue = slots.values();

  async function runWorker(): Promise<void> {
    for (const slot of queue) {
      const evalCase = cases[slot.case];
      const column = run.columns[slot.column];
      const columnRuntime = runtimes[slot.column];
      if (signal.aborted || !evalCase || !column || !columnRuntime) return;
      const finished = await runTrial(columnRuntime, evalCase, column, {
        ...options,
        signal,
        judge: run.judge,
      });
      if (finished) await options.onTrial({ ...slot, ...finished.result }, finished.transcript);
    }
  }
  await Promise.all(Array.from({ length: options.concurrency }, runWorker)).finally(() =>
    failed.abort(),
  );
}

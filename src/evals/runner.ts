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

/** It throws an `InputError`, or what the venue throws, if a column could not answer. Nothing has been sent by then. */
export function planRun(
  venue: Runtime,
  { cases, reportEvaluators }: Dataset,
  plan: EvalPlan,
): EvalRun {
  if (cases.length === 0) throw new InputError('The dataset has no cases.');
  const tools = new Set([
    ...venue.library.tools.map(({ definition }) => definition.name),
    ...cases.flatMap(({ inputs }) => inputs.functions?.map(({ name }) => name) ?? []),
  ]);
  const columns = plan.columns.map((column) => {
    const stranger = Object.keys(column.descriptions ?? {}).find((name) => !tools.has(name));
    if (stranger)
      throw new InputError(`${column.name} rewords the tool ${stranger}, which is not there.`);
    const { model } = new MemoryChat(venue, { settings: column });
    return column.name === 'default' ? { ...column, name: model.name, model: model.name } : column;
  });
  if (plan.judge) venue.chooseModel(plan.judge);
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
  /** A trial that it cuts short is not reported. */
  signal: AbortSignal;
  /** It is waited for. If it throws, the run ends with that. */
  onTrial: (trial: EvalTrial, transcript: Transcript) => unknown;
}

export async function runTrials(
  venue: Runtime,
  { cases }: Dataset,
  run: EvalRun,
  slots: readonly TrialSlot[],
  pace: RunTrialsOptions,
): Promise<void> {
  const broken = new AbortController();
  const signal = AbortSignal.any([pace.signal, broken.signal]);
  const venues = run.columns.map((column) => ({
    ...venue,
    library: applyVariant(venue.library, column),
  }));
  const waiting = slots.values();

  async function work(): Promise<void> {
    for (const slot of waiting) {
      const [one, column, place] = [
        cases[slot.case],
        run.columns[slot.column],
        venues[slot.column],
      ];
      if (signal.aborted || !one || !column || !place) return;
      const tried = await runTrial(place, one, column, { ...pace, signal, judge: run.judge });
      if (tried) await pace.onTrial({ ...slot, ...tried.result }, tried.transcript);
    }
  }
  await Promise.all(Array.from({ length: pace.concurrency }, work)).finally(() => broken.abort());
}

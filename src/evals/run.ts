import type { Message } from '../agent';
import type { Trace } from '../telemetry/trace';
import type { NamedFinding } from './evaluators/catalog';
import type { Column } from './variant';

/** One run of an eval: every case of a dataset on every column, `repeats` times. */
export interface EvalRun {
  id: string;
  dataset: string;
  /** A fingerprint of the cases, so that a run is resumed only with the same cases. */
  fingerprint: string;
  startedAt: number;
  cases: string[];
  columns: Column[];
  repeats: number;
  /**
   * The judge model. The default is the one that the dataset names, if the server has it, or else
   * the column's model.
   */
  judge?: string;
  /**
   * The dataset's report evaluators, which Paddock does not run. The key is stored under this
   * name.
   */
  unbuilt: string[];
}

/** A trial's position in its run, as indexes. */
export interface TrialSlot {
  case: number;
  column: number;
  repeat: number;
}

/**
 * `error` means that the model or an evaluator failed, and says nothing about the answer.
 * `unchecked` means that the case has no assertion.
 */
export const OUTCOMES = ['passed', 'failed', 'error', 'unchecked'] as const;

/** One case, run once on one column. */
export interface EvalTrial extends TrialSlot {
  outcome: (typeof OUTCOMES)[number];
  findings: NamedFinding[];
  error?: string;
  /** Why the turn ended without an answer, though the model did not fail. */
  note?: string;
  ms: number;
  inputTokens?: number;
  outputTokens?: number;
  simulated: boolean;
}

/** A trial's messages and trace, without anything that a policy redacted. */
export interface Transcript {
  messages: Message[];
  trace?: Trace;
}

export const REPEATS = { default: 1, min: 1, max: 100 };
export const CONCURRENCY = { default: 1, min: 1, max: 64 };
export const TIMEOUT_S = { default: 300, min: 1, max: 86_400 };

export const slotKey = (slot: TrialSlot): string => `${slot.column} ${slot.case} ${slot.repeat}`;

/**
 * Lists the slots column by column, so that a server with room for one model loads each model
 * once.
 */
export function listSlots({ cases, columns, repeats }: EvalRun): TrialSlot[] {
  return columns.flatMap((_column, column) =>
    cases.flatMap((_name, index) =>
      Array.from({ length: repeats }, (_, repeat) => ({ case: index, column, repeat })),
    ),
  );
}

/**
 * Lists the slots that a resumed run still has to fill. A trial that ended in an error is run
 * again.
 */
export function listRemainingSlots(run: EvalRun, trials: readonly EvalTrial[]): TrialSlot[] {
  const done = new Set(trials.filter(({ outcome }) => outcome !== 'error').map(slotKey));
  return listSlots(run).filter((slot) => !done.has(slotKey(slot)));
}

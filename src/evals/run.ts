import type { Message } from '../agent';
import type { Trace } from '../telemetry/trace';
import type { NamedFinding } from './evaluators/catalog';
import type { Column } from './variant';

/** Every case of a dataset, put to every column, so many times. */
export interface EvalRun {
  id: string;
  dataset: string;
  /** Of its cases, so that only the same ones are resumed. */
  fingerprint: string;
  startedAt: number;
  cases: string[];
  columns: Column[];
  repeats: number;
  /** The model that judges. Else it is the one that the dataset names, if the server has it, or the column's. */
  judge?: string;
  /** The dataset's report evaluators, which are not run. */
  unbuilt: string[];
}

/** A trial's place in its run, by position. */
export interface TrialSlot {
  case: number;
  column: number;
  repeat: number;
}

/** `error` is the model's or an evaluator's, and says nothing of the answer. `unchecked` had no assertion. */
export const OUTCOMES = ['passed', 'failed', 'error', 'unchecked'] as const;

/** One case, put once to one column. */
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

/** Without anything that a policy redacted. */
export interface Transcript {
  messages: Message[];
  trace?: Trace;
}

export const REPEATS = { default: 1, min: 1, max: 100 };
export const CONCURRENCY = { default: 1, min: 1, max: 64 };
export const TIMEOUT_S = { default: 300, min: 1, max: 86_400 };

export const slotKey = (slot: TrialSlot): string => `${slot.column} ${slot.case} ${slot.repeat}`;

/** Column by column, so that a server with room for one model loads each once. */
export function listSlots({ cases, columns, repeats }: EvalRun): TrialSlot[] {
  return columns.flatMap((_column, column) =>
    cases.flatMap((_name, index) =>
      Array.from({ length: repeats }, (_, repeat) => ({ case: index, column, repeat })),
    ),
  );
}

/** What a resumed run has still to do. A trial that ended in an error is tried again. */
export function listRemainingSlots(run: EvalRun, trials: readonly EvalTrial[]): TrialSlot[] {
  const done = new Set(trials.filter(({ outcome }) => outcome !== 'error').map(slotKey));
  return listSlots(run).filter((slot) => !done.has(slotKey(slot)));
}

import { groupBy, mean, percentile } from '../telemetry/statistics';
import type { EvalRun, EvalTrial } from './run';

/** Statistics of a set of trials. A figure that cannot be computed is absent. */
export interface TrialStatistics extends Record<EvalTrial['outcome'], number> {
  /** The share of trials that passed, among those that passed or failed. */
  rate?: number;
  /** Where the true rate lies, with 95% confidence. */
  interval?: [number, number];
  p50Ms?: number;
  p95Ms?: number;
  /** The mean per trial, as is `outputTokens`. */
  inputTokens?: number;
  outputTokens?: number;
  scores: { name: string; mean: number; modelLabelled: boolean }[];
  labels: { name: string; value: string; count: number }[];
  /** The models whose verdicts are among the findings. */
  judges: string[];
  simulated: boolean;
}

/** The z-score for 95% confidence. */
const Z = 1.959964;

/** Wilson's interval, which stays sound at a rate of 0 or 1. */
export function wilsonInterval(rate: number, samples: number): [number, number] {
  const correction = Z ** 2 / samples;
  const centre = (rate + correction / 2) / (1 + correction);
  const spread = (Z * Math.sqrt((rate * (1 - rate) + correction / 4) / samples)) / (1 + correction);
  return [Math.max(0, centre - spread), Math.min(1, centre + spread)];
}

const isJudged = ({ outcome }: EvalTrial): boolean => outcome === 'passed' || outcome === 'failed';

export function summarizeTrials(trials: readonly EvalTrial[]): TrialStatistics {
  const count = (outcome: EvalTrial['outcome']): number =>
    trials.filter((trial) => trial.outcome === outcome).length;
  const judged = trials.filter(isJudged);
  const rate = mean(judged.map(({ outcome }) => Number(outcome === 'passed')));
  // Repeats of a case are much alike, so across cases only the cases count as samples.
  const cases = new Set(judged.map((trial) => trial.case)).size;
  const completed = trials.filter(({ outcome }) => outcome !== 'error');
  const times = completed.map(({ ms }) => ms);
  const findings = completed.flatMap(({ findings }) => findings);
  const ofType = (type: string): typeof findings =>
    findings.filter(({ value }) => typeof value === type);
  return {
    passed: count('passed'),
    failed: count('failed'),
    error: count('error'),
    unchecked: count('unchecked'),
    rate,
    interval:
      rate === undefined ? undefined : wilsonInterval(rate, cases > 1 ? cases : judged.length),
    p50Ms: percentile(times, 50),
    p95Ms: percentile(times, 95),
    inputTokens: mean(completed.map(({ inputTokens }) => inputTokens)),
    outputTokens: mean(completed.map(({ outputTokens }) => outputTokens)),
    scores: groupBy(ofType('number'), ({ name }) => name).map(([name, all]) => ({
      name,
      mean: mean(all.map(({ value }) => Number(value))) ?? 0,
      modelLabelled: all.some(({ judge }) => judge),
    })),
    labels: groupBy(ofType('string'), ({ name }) => name).flatMap(([name, all]) =>
      groupBy(all, ({ value }) => String(value)).map(([value, { length }]) => ({
        name,
        value,
        count: length,
      })),
    ),
    judges: [...new Set(findings.flatMap(({ judge }) => judge?.model ?? []))],
    simulated: trials.some(
      ({ simulated, findings }) => simulated || findings.some(({ judge }) => judge?.simulated),
    ),
  };
}

/** The trials of a column, by the name of their case. */
export function groupByCase(
  { cases }: EvalRun,
  trials: readonly EvalTrial[],
  column: number,
): Map<string, EvalTrial[]> {
  const columnTrials = trials
    .filter((trial) => trial.column === column)
    .sort((a, b) => a.case - b.case || a.repeat - b.repeat);
  return new Map(groupBy(columnTrials, (trial) => cases[trial.case] ?? ''));
}

export interface CaseChange {
  name: string;
  before: number;
  after: number;
}

export interface ColumnComparison {
  better: CaseChange[];
  worse: CaseChange[];
  same: number;
  /** The cases that have no pass rate on one of the sides. */
  unmatched: number;
  /** The chance of so uneven a split if neither side were better: the two-sided sign test. */
  pValue: number;
}

function signTest(betterCount: number, worseCount: number): number {
  const all = betterCount + worseCount;
  let tail = 0;
  // The binomial terms are kept as logarithms, because they underflow for many cases.
  let logTerm = -all * Math.LN2;
  for (let k = 0; k <= Math.min(betterCount, worseCount); k++) {
    tail += Math.exp(logTerm);
    logTerm += Math.log((all - k) / (k + 1));
  }
  return Math.min(1, 2 * tail);
}

/** Compares two columns case by case. They may come from one run or from two. */
export function compareColumns(
  before: Map<string, EvalTrial[]>,
  after: Map<string, EvalTrial[]>,
): ColumnComparison {
  const names = [...new Set([...after.keys(), ...before.keys()])];
  const changes = names.flatMap((name): CaseChange | [] => {
    const [rateBefore, rateAfter] = [before, after].map(
      (side) => summarizeTrials(side.get(name) ?? []).rate,
    );
    return rateBefore === undefined || rateAfter === undefined
      ? []
      : { name, before: rateBefore, after: rateAfter };
  });
  const better = changes.filter(({ before, after }) => after > before);
  const worse = changes.filter(({ before, after }) => after < before);
  return {
    better,
    worse,
    same: changes.length - better.length - worse.length,
    unmatched: names.length - changes.length,
    pValue: signTest(better.length, worse.length),
  };
}

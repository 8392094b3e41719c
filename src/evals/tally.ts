import { groupBy, mean, percentile } from '../telemetry/statistics';
import type { Run, Trial } from './run';

/** The figures of some trials. One that is not known is absent. */
export interface Tally extends Record<Trial['outcome'], number> {
  /** The share that passed, of those that passed or failed. */
  rate?: number;
  /** Where the true rate lies, with 95% confidence. */
  interval?: [number, number];
  p50Ms?: number;
  p95Ms?: number;
  /** Means. */
  inputTokens?: number;
  outputTokens?: number;
  scores: { name: string; mean: number; modelLabelled: boolean }[];
  labels: { name: string; value: string; count: number }[];
  /** The models whose verdicts are among the findings. */
  judges: string[];
  simulated: boolean;
}

const Z = 1.959964;

/** Wilson's interval, which stays sound at a rate of 0 or 1. */
export function intervalOf(rate: number, samples: number): [number, number] {
  const pull = Z ** 2 / samples;
  const centre = (rate + pull / 2) / (1 + pull);
  const spread = (Z * Math.sqrt((rate * (1 - rate) + pull / 4) / samples)) / (1 + pull);
  return [Math.max(0, centre - spread), Math.min(1, centre + spread)];
}

const isJudged = ({ outcome }: Trial): boolean => outcome === 'passed' || outcome === 'failed';

export function tallyOf(trials: readonly Trial[]): Tally {
  const count = (outcome: Trial['outcome']): number =>
    trials.filter((trial) => trial.outcome === outcome).length;
  const judged = trials.filter(isJudged);
  const rate = mean(judged.map(({ outcome }) => Number(outcome === 'passed')));
  // Repeats of a case are much alike, so across cases only the cases count as samples.
  const cases = new Set(judged.map((trial) => trial.case)).size;
  const sound = trials.filter(({ outcome }) => outcome !== 'error');
  const times = sound.map(({ ms }) => ms);
  const findings = sound.flatMap(({ findings }) => findings);
  const ofType = (type: string): typeof findings =>
    findings.filter(({ value }) => typeof value === type);
  return {
    passed: count('passed'),
    failed: count('failed'),
    error: count('error'),
    unchecked: count('unchecked'),
    rate,
    interval: rate === undefined ? undefined : intervalOf(rate, cases > 1 ? cases : judged.length),
    p50Ms: percentile(times, 50),
    p95Ms: percentile(times, 95),
    inputTokens: mean(sound.map(({ inputTokens }) => inputTokens)),
    outputTokens: mean(sound.map(({ outputTokens }) => outputTokens)),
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
export function byCase(
  { cases }: Run,
  trials: readonly Trial[],
  column: number,
): Map<string, Trial[]> {
  const own = trials
    .filter((trial) => trial.column === column)
    .sort((a, b) => a.case - b.case || a.repeat - b.repeat);
  return new Map(groupBy(own, (trial) => cases[trial.case] ?? ''));
}

export interface Change {
  name: string;
  before: number;
  after: number;
}

export interface Comparison {
  better: Change[];
  worse: Change[];
  same: number;
  /** The cases that have no pass rate on one of the sides. */
  unmatched: number;
  /** The chance of so uneven a split if neither side were better: the two-sided sign test. */
  chance: number;
}

function signTest(up: number, down: number): number {
  const all = up + down;
  let [tail, logTerm] = [0, -all * Math.LN2];
  for (let k = 0; k <= Math.min(up, down); k++) {
    tail += Math.exp(logTerm);
    logTerm += Math.log((all - k) / (k + 1));
  }
  return Math.min(1, 2 * tail);
}

/** Sets two columns, of one run or of two, side by side, case by case. */
export function compare(before: Map<string, Trial[]>, after: Map<string, Trial[]>): Comparison {
  const names = [...new Set([...after.keys(), ...before.keys()])];
  const changes = names.flatMap((name): Change | [] => {
    const [was, is] = [before, after].map((side) => tallyOf(side.get(name) ?? []).rate);
    return was === undefined || is === undefined ? [] : { name, before: was, after: is };
  });
  const better = changes.filter(({ before, after }) => after > before);
  const worse = changes.filter(({ before, after }) => after < before);
  return {
    better,
    worse,
    same: changes.length - better.length - worse.length,
    unmatched: names.length - changes.length,
    chance: signTest(better.length, worse.length),
  };
}

import {
  buildStatisticsRows,
  describeComparison,
  formatCounts,
  formatPercent,
  listCaveats,
  listFailureReasons,
} from '../evals/report-text';
import type { EvalResults } from '../evals/run-file';
import { compareColumns, groupByCase, summarizeTrials, type CaseChange } from '../evals/statistics';
import { formatTable, toOneLine } from './output';

function gridOf({ run, trials }: EvalResults): string {
  const columns = run.columns.map((_column, index) => groupByCase(run, trials, index));
  const cell = (own: EvalResults['trials'] = []): string =>
    run.repeats > 1 && own.length > 0
      ? formatCounts(summarizeTrials(own))
      : (own[0]?.outcome ?? '–');
  const names = run.cases.filter((name) => columns.some((column) => column.has(name)));
  return formatTable([
    [run.dataset, ...run.columns.map(({ name }) => name)],
    ...names.map((name) => [name, ...columns.map((column) => cell(column.get(name)))]),
    [''],
    ...buildStatisticsRows(columns.map((column) => summarizeTrials([...column.values()].flat()))),
  ]);
}

function failuresOf({ run, trials }: EvalResults): string[] {
  return trials
    .filter(({ outcome }) => outcome === 'failed' || outcome === 'error')
    .map((trial) => {
      const place = [
        run.cases[trial.case],
        run.columns.length > 1 && run.columns[trial.column]?.name,
        run.repeats > 1 && `#${trial.repeat + 1}`,
      ];
      const reasons = listFailureReasons(trial).map((reason) => `\n  ${toOneLine(reason)}`);
      return `${trial.outcome}: ${toOneLine(place.filter(Boolean).join(', '))}${reasons.join('')}`;
    });
}

/** Each column against its namesake in an earlier run, or else against that run's first. */
function comparisonsOf({ run, trials }: EvalResults, earlier: EvalResults): string[] {
  const line =
    (word: string) =>
    ({ name, before, after }: CaseChange): string =>
      `  ${word}: ${toOneLine(name)}, ${formatPercent(before)} → ${formatPercent(after)}`;
  return run.columns.map(({ name }, index) => {
    const other = Math.max(
      0,
      earlier.run.columns.findIndex((column) => column.name === name),
    );
    const comparison = compareColumns(
      groupByCase(earlier.run, earlier.trials, other),
      groupByCase(run, trials, index),
    );
    return [
      toOneLine(
        `${name}, against the earlier ${earlier.run.columns[other]?.name ?? ''}: ${describeComparison(comparison)}`,
      ),
      ...comparison.better.map(line('better')),
      ...comparison.worse.map(line('worse')),
    ].join('\n');
  });
}

export function formatEvalReport(results: EvalResults, earlier?: EvalResults): string {
  const parts = [
    failuresOf(results),
    [gridOf(results)],
    earlier ? comparisonsOf(results, earlier) : [],
    listCaveats(results.run, summarizeTrials(results.trials)).map(toOneLine),
  ];
  return parts
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

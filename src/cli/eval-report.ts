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

function formatGrid({ run, trials }: EvalResults): string {
  const columns = run.columns.map((_column, index) => groupByCase(run, trials, index));
  const formatCell = (caseTrials: EvalResults['trials'] = []): string =>
    run.repeats > 1 && caseTrials.length > 0
      ? formatCounts(summarizeTrials(caseTrials))
      : (caseTrials[0]?.outcome ?? '–');
  const names = run.cases.filter((name) => columns.some((column) => column.has(name)));
  return formatTable([
    [run.dataset, ...run.columns.map(({ name }) => name)],
    ...names.map((name) => [name, ...columns.map((column) => formatCell(column.get(name)))]),
    [''],
    ...buildStatisticsRows(columns.map((column) => summarizeTrials([...column.values()].flat()))),
  ]);
}

function formatFailures({ run, trials }: EvalResults): string[] {
  return trials
    .filter(({ outcome }) => outcome === 'failed' || outcome === 'error')
    .map((trial) => {
      const location = [
        run.cases[trial.case],
        run.columns.length > 1 && run.columns[trial.column]?.name,
        run.repeats > 1 && `#${trial.repeat + 1}`,
      ];
      const reasons = listFailureReasons(trial).map((reason) => `\n  ${toOneLine(reason)}`);
      return `${trial.outcome}: ${toOneLine(location.filter(Boolean).join(', '))}${reasons.join('')}`;
    });
}

/**
 * Compares each column with the earlier run's column of the same name, or else with its first
 * column.
 */
function formatComparisons({ run, trials }: EvalResults, earlier: EvalResults): string[] {
  const formatChange =
    (label: string) =>
    ({ name, before, after }: CaseChange): string =>
      `  ${label}: ${toOneLine(name)}, ${formatPercent(before)} → ${formatPercent(after)}`;
  return run.columns.map(({ name }, index) => {
    const earlierIndex = Math.max(
      0,
      earlier.run.columns.findIndex((column) => column.name === name),
    );
    const comparison = compareColumns(
      groupByCase(earlier.run, earlier.trials, earlierIndex),
      groupByCase(run, trials, index),
    );
    return [
      toOneLine(
        `${name}, against the earlier ${earlier.run.columns[earlierIndex]?.name ?? ''}: ${describeComparison(comparison)}`,
      ),
      ...comparison.better.map(formatChange('better')),
      ...comparison.worse.map(formatChange('worse')),
    ].join('\n');
  });
}

/**
 * The text that `paddock eval` prints: the failures, the grid of cases, any comparison, and the
 * caveats.
 */
export function formatEvalReport(results: EvalResults, earlier?: EvalResults): string {
  const parts = [
    formatFailures(results),
    [formatGrid(results)],
    earlier ? formatComparisons(results, earlier) : [],
    listCaveats(results.run, summarizeTrials(results.trials)).map(toOneLine),
  ];
  return parts
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

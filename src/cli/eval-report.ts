import type { Results } from '../evals/run-file';
import { byCase, compare, tallyOf, type Change } from '../evals/tally';
import { caveatsOf, countsOf, figuresOf, percent, reasonsFor, verdictOn } from '../evals/wording';
import { oneLine, table } from './output';

function gridOf({ run, trials }: Results): string {
  const columns = run.columns.map((_column, index) => byCase(run, trials, index));
  const cell = (own: Results['trials'] = []): string =>
    run.repeats > 1 && own.length > 0 ? countsOf(tallyOf(own)) : (own[0]?.outcome ?? '–');
  const names = run.cases.filter((name) => columns.some((column) => column.has(name)));
  return table([
    [run.dataset, ...run.columns.map(({ name }) => name)],
    ...names.map((name) => [name, ...columns.map((column) => cell(column.get(name)))]),
    [''],
    ...figuresOf(columns.map((column) => tallyOf([...column.values()].flat()))),
  ]);
}

function failuresOf({ run, trials }: Results): string[] {
  return trials
    .filter(({ outcome }) => outcome === 'failed' || outcome === 'error')
    .map((trial) => {
      const place = [
        run.cases[trial.case],
        run.columns.length > 1 && run.columns[trial.column]?.name,
        run.repeats > 1 && `#${trial.repeat + 1}`,
      ];
      const reasons = reasonsFor(trial).map((reason) => `\n  ${oneLine(reason)}`);
      return `${trial.outcome}: ${oneLine(place.filter(Boolean).join(', '))}${reasons.join('')}`;
    });
}

/** Each column against its namesake in an earlier run, or else against that run's first. */
function comparisonsOf({ run, trials }: Results, earlier: Results): string[] {
  const line =
    (word: string) =>
    ({ name, before, after }: Change): string =>
      `  ${word}: ${oneLine(name)}, ${percent(before)} → ${percent(after)}`;
  return run.columns.map(({ name }, index) => {
    const other = Math.max(
      0,
      earlier.run.columns.findIndex((column) => column.name === name),
    );
    const comparison = compare(
      byCase(earlier.run, earlier.trials, other),
      byCase(run, trials, index),
    );
    return [
      oneLine(
        `${name}, against the earlier ${earlier.run.columns[other]?.name ?? ''}: ${verdictOn(comparison)}`,
      ),
      ...comparison.better.map(line('better')),
      ...comparison.worse.map(line('worse')),
    ].join('\n');
  });
}

export function reportOn(results: Results, earlier?: Results): string {
  const parts = [
    failuresOf(results),
    [gridOf(results)],
    earlier ? comparisonsOf(results, earlier) : [],
    caveatsOf(results.run, tallyOf(results.trials)).map(oneLine),
  ];
  return parts
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

// The text of an eval's report, which the Evals screen and the command share.
import type { NamedFinding } from './evaluators/catalog';
import type { EvalRun, EvalTrial } from './run';
import type { ColumnComparison, TrialStatistics } from './statistics';

export const SIMULATED_RESULTS_CAVEAT =
  'These results come from a simulated model: a script, not a language model.';

export const formatPercent = (share: number): string => `${Number((share * 100).toFixed(1))}%`;

const formatInterval = ({ interval }: TrialStatistics): string | undefined =>
  interval
    ?.map((end) => Math.round(end * 100))
    .join('–')
    .concat('%');

export const describeJudge = ({ judge }: NamedFinding): string | undefined =>
  judge && `model-labelled by ${judge.model}${judge.simulated ? ', simulated' : ''}`;

/** Why a trial did not pass, a line for each reason. */
export function listFailureReasons({ error, findings, note }: EvalTrial): string[] {
  const failed = findings
    .filter(({ value }) => value === false)
    .map((finding) => {
      const judge = describeJudge(finding);
      return `${finding.name}${judge ? ` (${judge})` : ''}: ${finding.reason ?? 'The assertion failed.'}`;
    });
  return [error ?? [], failed, note ?? []].flat();
}

export function formatCounts({ passed, failed, error }: TrialStatistics): string {
  const errors = error > 0 && `${error} error${error > 1 ? 's' : ''}`;
  return (
    [passed + failed > 0 && `${passed}/${passed + failed}`, errors].filter(Boolean).join(', ') ||
    'unchecked'
  );
}

/** Builds table rows, each with the name of a statistic and its value in each column. */
export function buildStatisticsRows(columns: readonly TrialStatistics[]): string[][] {
  const formatWhole = (value: number | undefined, unit = ''): string | undefined =>
    value?.toFixed(0).concat(unit);
  const figures = columns.map(
    (statistics) =>
      new Map<string, string | undefined>([
        ['Passed', `${statistics.passed} of ${statistics.passed + statistics.failed}`],
        ['Pass rate', statistics.rate === undefined ? undefined : formatPercent(statistics.rate)],
        ['95% interval', formatInterval(statistics)],
        ['Errors', String(statistics.error)],
        ['Time, P50', formatWhole(statistics.p50Ms, ' ms')],
        ['Time, P95', formatWhole(statistics.p95Ms, ' ms')],
        ['Tokens in, mean', formatWhole(statistics.inputTokens)],
        ['Tokens out, mean', formatWhole(statistics.outputTokens)],
        ...statistics.scores.map(
          ({ name, mean, modelLabelled }) =>
            [`${name}, mean${modelLabelled ? ' (model-labelled)' : ''}`, mean.toFixed(2)] as const,
        ),
        ...statistics.labels.map(
          ({ name, value, count }) => [`${name}: ${value}`, String(count)] as const,
        ),
      ]),
  );
  const names = new Set(figures.flatMap((column) => [...column.keys()]));
  return [...names].map((name) => [name, ...figures.map((column) => column.get(name) ?? '–')]);
}

/** What a reader must know before trusting the results. */
export function listCaveats(
  { unbuilt }: EvalRun,
  { judges, unchecked, simulated }: TrialStatistics,
): string[] {
  return [
    simulated && SIMULATED_RESULTS_CAVEAT,
    judges.length > 0 && `Some verdicts are model-labelled, by ${judges.join(' and ')}.`,
    unchecked > 0 && `Trials with no assertion, which neither pass nor fail: ${unchecked}.`,
    unbuilt.length > 0 &&
      `Paddock does not have these report evaluators, and did not run them: ${unbuilt.join(', ')}.`,
  ].filter((caveat) => caveat !== false);
}

export function describeComparison({
  better,
  worse,
  same,
  unmatched,
  pValue,
}: ColumnComparison): string {
  const counts = `${better.length} better, ${worse.length} worse, ${same} the same${unmatched > 0 ? `, ${unmatched} not judged on both sides` : ''}.`;
  if (better.length + worse.length === 0) return counts;
  const p = pValue < 0.001 ? 'p < 0.001' : `p = ${pValue.toFixed(3)}`;
  return `${counts} ${pValue < 0.05 ? 'That is unlikely to be chance' : 'That could be chance'} (sign test, ${p}).`;
}

// The words of a report, on the screen and in the terminal alike.
import type { NamedFinding } from './evaluators/catalog';
import type { EvalRun, EvalTrial } from './run';
import type { ColumnComparison, TrialStatistics } from './statistics';

export const SIMULATED_RESULTS_CAVEAT =
  'These results come from a simulated model: a script, and no language model.';

export const formatPercent = (share: number): string => `${Number((share * 100).toFixed(1))}%`;

const rangeOf = ({ interval }: TrialStatistics): string | undefined =>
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
      const by = describeJudge(finding);
      return `${finding.name}${by ? ` (${by})` : ''}: ${finding.reason ?? 'It does not hold.'}`;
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

/** Rows of a name and a figure for each tally. */
export function buildStatisticsRows(tallies: readonly TrialStatistics[]): string[][] {
  const whole = (value: number | undefined, unit = ''): string | undefined =>
    value?.toFixed(0).concat(unit);
  const figures = tallies.map(
    (tally) =>
      new Map<string, string | undefined>([
        ['Passed', `${tally.passed} of ${tally.passed + tally.failed}`],
        ['Pass rate', tally.rate === undefined ? undefined : formatPercent(tally.rate)],
        ['95% interval', rangeOf(tally)],
        ['Errors', String(tally.error)],
        ['Time, P50', whole(tally.p50Ms, ' ms')],
        ['Time, P95', whole(tally.p95Ms, ' ms')],
        ['Tokens in, mean', whole(tally.inputTokens)],
        ['Tokens out, mean', whole(tally.outputTokens)],
        ...tally.scores.map(
          ({ name, mean, modelLabelled }) =>
            [`${name}, mean${modelLabelled ? ' (model-labelled)' : ''}`, mean.toFixed(2)] as const,
        ),
        ...tally.labels.map(
          ({ name, value, count }) => [`${name}: ${value}`, String(count)] as const,
        ),
      ]),
  );
  const names = new Set(figures.flatMap((one) => [...one.keys()]));
  return [...names].map((name) => [name, ...figures.map((one) => one.get(name) ?? '–')]);
}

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

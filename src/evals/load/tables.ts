import { countOf } from '../../formats/plural';
import type { Metric } from './report';
import { checkTargets } from './targets';

/** Builds a report's two tables. The first row of each holds the headings. */
export function buildLoadTables(metrics: readonly Metric[]): {
  metrics: string[][];
  targets: string[][];
} {
  const formatMs = (value: number | undefined): string => value?.toFixed(value < 10 ? 1 : 0) ?? '–';
  return {
    metrics: [
      ['Metric (ms)', 'Count', 'Failures', 'Mean', 'Min', 'P50', 'P95', 'P99', 'Max'],
      ...metrics.map(({ name, count, failures, mean, min, p50, p95, p99, max }) => [
        name,
        String(count),
        String(failures),
        ...[mean, min, p50, p95, p99, max].map(formatMs),
      ]),
    ],
    targets: [
      ['Measure', 'Result', 'Target', 'Acceptable', 'Status'],
      ...checkTargets(metrics).map(({ title, value, target, acceptable, status }) => [
        title,
        value,
        target,
        acceptable,
        status,
      ]),
    ],
  };
}

/** What a reader must know before trusting the figures. */
export function listLoadCaveats(metrics: readonly Metric[]): string[] {
  const turns = metrics.find(({ name }) => name === 'turn/call-failed')?.count;
  return turns
    ? [
        `In ${countOf(turns, 'turn')} a call was denied or failed. Such a turn counts as a success, and may have put less load on the server.`,
      ]
    : [];
}

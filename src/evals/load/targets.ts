import type { Metric } from './report';

export interface TargetResult {
  title: string;
  /** The measured value. Like the two bounds below, it is formatted for display. */
  value: string;
  target: string;
  acceptable: string;
  status: 'met' | 'acceptable' | 'missed' | 'alert';
}

type Bounds = [target: number, acceptable: number, alert: number];

function checkTarget(
  title: string,
  value: number | undefined,
  unit: ' ms' | '%',
  [target, acceptable, alert]: Bounds,
): TargetResult | [] {
  if (value === undefined || Number.isNaN(value)) return [];
  const isBetter = (a: number, b: number): boolean => (unit === '%' ? a > b : a < b);
  const formatBound = (limit: number): string => `${unit === '%' ? '>' : '<'} ${limit}${unit}`;
  const statusIfUnacceptable = isBetter(alert, value) ? 'alert' : 'missed';
  const statusIfAcceptable = isBetter(value, target) ? 'met' : 'acceptable';
  return {
    title,
    value: `${Number(value.toFixed(1))}${unit}`,
    target: formatBound(target),
    acceptable: formatBound(acceptable),
    status: isBetter(value, acceptable) ? statusIfAcceptable : statusIfUnacceptable,
  };
}

/**
 * Compares the metrics with the targets of the Azure Real-Time (ART) Agent Accelerator, which suit
 * a spoken conversation.
 */
export function checkTargets(metrics: readonly Metric[]): TargetResult[] {
  const find = (metricName: string): Metric | undefined =>
    metrics.find(({ name }) => name === metricName);
  const count = (name: string): number => find(name)?.count ?? 0;
  const percentWithout = (name: string): number =>
    100 - (100 * count(name)) / (count('turn/all') + count('barge/all'));
  return [
    checkTarget('First byte, P95', find('ttfb/all')?.p95, ' ms', [2000, 3000, 4000]),
    checkTarget('Barge-in, P95', find('barge/all')?.p95, ' ms', [500, 1000, 2000]),
    checkTarget('Connections that succeed', percentWithout('connection/error'), '%', [98, 95, 90]),
    checkTarget('Turns that succeed', percentWithout('turn/error'), '%', [95, 90, 85]),
  ].flat();
}

export const isUnacceptable = ({ status }: TargetResult): boolean =>
  status === 'missed' || status === 'alert';

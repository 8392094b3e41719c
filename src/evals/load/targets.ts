import type { Metric } from './report';

export interface TargetResult {
  title: string;
  /** The figure, and the bounds that it is held against, in words. */
  value: string;
  target: string;
  acceptable: string;
  status: 'met' | 'acceptable' | 'missed' | 'alert';
}

type Bounds = [target: number, acceptable: number, alert: number];

function standingOf(
  title: string,
  value: number | undefined,
  unit: ' ms' | '%',
  [target, acceptable, alert]: Bounds,
): TargetResult | [] {
  if (value === undefined || Number.isNaN(value)) return [];
  const isBetter = (a: number, b: number): boolean => (unit === '%' ? a > b : a < b);
  const bound = (limit: number): string => `${unit === '%' ? '>' : '<'} ${limit}${unit}`;
  const beyond = isBetter(alert, value) ? 'alert' : 'missed';
  const within = isBetter(value, target) ? 'met' : 'acceptable';
  return {
    title,
    value: `${Number(value.toFixed(1))}${unit}`,
    target: bound(target),
    acceptable: bound(acceptable),
    status: isBetter(value, acceptable) ? within : beyond,
  };
}

/** The bounds are those of the ART voice agent accelerator, and so suit a spoken conversation. */
export function checkTargets(metrics: readonly Metric[]): TargetResult[] {
  const find = (wanted: string): Metric | undefined => metrics.find(({ name }) => name === wanted);
  const count = (name: string): number => find(name)?.count ?? 0;
  const without = (name: string): number =>
    100 - (100 * count(name)) / (count('turn/all') + count('barge/all'));
  return [
    standingOf('First byte, P95', find('ttfb/all')?.p95, ' ms', [2000, 3000, 4000]),
    standingOf('Barge-in, P95', find('barge/all')?.p95, ' ms', [500, 1000, 2000]),
    standingOf('Connections that succeed', without('connection/error'), '%', [98, 95, 90]),
    standingOf('Turns that succeed', without('turn/error'), '%', [95, 90, 85]),
  ].flat();
}

export const isUnacceptable = ({ status }: TargetResult): boolean =>
  status === 'missed' || status === 'alert';

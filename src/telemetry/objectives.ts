import { countSamples, mean, percentile, SAMPLES, type Samples } from './statistics';
import type { TurnSummary } from './summary';

export const WINDOW_MS = 15 * 60_000;

export const LEVELS = ['target', 'warning', 'critical'] as const;
export type Thresholds = Record<(typeof LEVELS)[number], number>;

export type ObjectiveStatus = 'met' | 'off target' | 'warning' | 'critical' | 'too few' | 'not set';

export interface ObjectiveData {
  turns: readonly TurnSummary[];
  /** For each poll of the server, whether it was answered. */
  checks: readonly boolean[];
}

interface Objective {
  title: string;
  unit: 'ms' | '%';
  defaults: Thresholds;
  higherIsBetter?: true;
  /** The objective is assessed only when it has more samples than this. */
  minSamples: number;
  samples: (data: ObjectiveData) => Samples;
  compute: (samples: Samples) => number | undefined;
}

const thresholds = (target: number, warning: number, critical: number): Thresholds => ({
  target,
  warning,
  critical,
});

const meanPercent = (samples: Samples): number | undefined =>
  mean(samples.map((sample) => sample && sample * 100));

const percentileObjective = (
  metric: keyof typeof SAMPLES,
  percent: number,
): Pick<Objective, 'unit' | 'samples' | 'compute'> => ({
  unit: 'ms',
  samples: ({ turns }) => SAMPLES[metric](turns),
  compute: (samples) => percentile(samples, percent),
});

const OBJECTIVES: Record<string, Objective> = {
  latency95: {
    title: 'Turn latency, P95',
    defaults: thresholds(2000, 2500, 4000),
    minSamples: 0,
    ...percentileObjective('latency', 95),
  },
  latency50: {
    title: 'Turn latency, P50',
    defaults: thresholds(800, 1200, 2000),
    minSamples: 0,
    ...percentileObjective('latency', 50),
  },
  request95: {
    title: 'Model request, P95',
    defaults: thresholds(1500, 2000, 3000),
    minSamples: 5,
    ...percentileObjective('request', 95),
  },
  recognition95: {
    title: 'Speech recognition, P95',
    defaults: thresholds(500, 800, 1200),
    minSamples: 5,
    ...percentileObjective('recognition', 95),
  },
  synthesis95: {
    title: 'Speech synthesis, P95',
    defaults: thresholds(600, 1000, 1500),
    minSamples: 5,
    ...percentileObjective('synthesis', 95),
  },
  failures: {
    title: 'Failed requests',
    unit: '%',
    defaults: thresholds(1, 2, 5),
    minSamples: 10,
    samples: ({ turns }) => SAMPLES.failedRequests(turns),
    compute: meanPercent,
  },
  health: {
    title: 'Answered health checks',
    unit: '%',
    defaults: thresholds(99.9, 99.5, 99),
    higherIsBetter: true,
    minSamples: 0,
    samples: ({ checks }) => checks.map(Number),
    compute: meanPercent,
  },
};

export interface Assessment extends Pick<Objective, 'title' | 'unit' | 'defaults'> {
  key: string;
  value?: number;
  samples: number;
  status: ObjectiveStatus;
}

/**
 * Compares recent turns and health checks with each service-level objective. `edited` holds the
 * user's own thresholds. An objective counts only once the user has set one of them.
 */
export function assessObjectives(
  data: ObjectiveData,
  edited: Partial<Record<string, Partial<Thresholds>>> = {},
): Assessment[] {
  return Object.entries(OBJECTIVES).map(([key, objective]) => {
    const { title, unit, defaults, minSamples, higherIsBetter } = objective;
    const samples = objective.samples(data);
    const value = objective.compute(samples);
    // A threshold that is left empty keeps its default's distance from the first one that is set.
    const anchor = LEVELS.find((level) => edited[key]?.[level] !== undefined);
    const limits = anchor
      ? scaleThresholds(objective, anchor, edited[key]?.[anchor] ?? 0)
      : defaults;
    const limit = (level: keyof Thresholds): number => edited[key]?.[level] ?? limits[level];

    function classify(value: number): ObjectiveStatus {
      const isPast = (level: keyof Thresholds): boolean =>
        higherIsBetter ? value < limit(level) : value > limit(level);
      if (isPast('critical')) return 'critical';
      if (isPast('warning')) return 'warning';
      return (higherIsBetter ? value >= limit('target') : value < limit('target'))
        ? 'met'
        : 'off target';
    }
    const count = countSamples(samples);
    const status = value === undefined || count <= minSamples ? 'too few' : classify(value);
    return {
      key,
      title,
      unit,
      defaults: limits,
      value,
      samples: count,
      status: anchor ? status : 'not set',
    };
  });
}

function scaleThresholds(
  { defaults, higherIsBetter }: Objective,
  anchor: keyof Thresholds,
  value: number,
): Thresholds {
  const scale = (level: keyof Thresholds): number =>
    Number(
      (higherIsBetter
        ? value + defaults[level] - defaults[anchor]
        : (value * defaults[level]) / defaults[anchor]
      ).toFixed(2),
    );
  return thresholds(scale('target'), scale('warning'), scale('critical'));
}

export const isAlert = ({ status }: Assessment): boolean =>
  status === 'warning' || status === 'critical';

import { countSamples, mean, percentile, SAMPLES, type Samples } from './statistics';
import type { TurnSummary } from './summary';

export const WINDOW_MS = 15 * 60_000;

export const LEVELS = ['target', 'warning', 'critical'] as const;
export type Thresholds = Record<(typeof LEVELS)[number], number>;

export type ObjectiveStatus = 'met' | 'off target' | 'warning' | 'critical' | 'too few';

export interface ObjectiveData {
  turns: readonly TurnSummary[];
  /** For each poll of the server, whether it was answered. */
  checks: readonly boolean[];
}

interface Objective {
  title: string;
  unit: 'ms' | '%';
  defaults: Thresholds;
  moreIsBetter?: true;
  /** It needs more samples than this. */
  fewest: number;
  samples: (evidence: ObjectiveData) => Samples;
  figure: (samples: Samples) => number | undefined;
}

const thresholds = (target: number, warning: number, critical: number): Thresholds => ({
  target,
  warning,
  critical,
});

const share = (samples: Samples): number | undefined =>
  mean(samples.map((sample) => sample && sample * 100));

const timing = (
  of: keyof typeof SAMPLES,
  rank: number,
): Pick<Objective, 'unit' | 'samples' | 'figure'> => ({
  unit: 'ms',
  samples: ({ turns }) => SAMPLES[of](turns),
  figure: (samples) => percentile(samples, rank),
});

const OBJECTIVES: Record<string, Objective> = {
  latency95: {
    title: 'Turn latency, P95',
    defaults: thresholds(2000, 2500, 4000),
    fewest: 0,
    ...timing('latency', 95),
  },
  latency50: {
    title: 'Turn latency, P50',
    defaults: thresholds(800, 1200, 2000),
    fewest: 0,
    ...timing('latency', 50),
  },
  request95: {
    title: 'Model request, P95',
    defaults: thresholds(1500, 2000, 3000),
    fewest: 5,
    ...timing('request', 95),
  },
  recognition95: {
    title: 'Speech recognition, P95',
    defaults: thresholds(500, 800, 1200),
    fewest: 5,
    ...timing('recognition', 95),
  },
  synthesis95: {
    title: 'Speech synthesis, P95',
    defaults: thresholds(600, 1000, 1500),
    fewest: 5,
    ...timing('synthesis', 95),
  },
  failures: {
    title: 'Failed requests',
    unit: '%',
    defaults: thresholds(1, 2, 5),
    fewest: 10,
    samples: ({ turns }) => SAMPLES.failedRequests(turns),
    figure: share,
  },
  health: {
    title: 'Answered health checks',
    unit: '%',
    defaults: thresholds(99.9, 99.5, 99),
    moreIsBetter: true,
    fewest: 0,
    samples: ({ checks }) => checks.map(Number),
    figure: share,
  },
};

export interface Assessment extends Pick<Objective, 'title' | 'unit' | 'defaults'> {
  key: string;
  value?: number;
  samples: number;
  status: ObjectiveStatus;
}

export function assessObjectives(
  evidence: ObjectiveData,
  edited: Partial<Record<string, Partial<Thresholds>>> = {},
): Assessment[] {
  return Object.entries(OBJECTIVES).map(([key, objective]) => {
    const { title, unit, defaults, fewest, moreIsBetter } = objective;
    const samples = objective.samples(evidence);
    const value = objective.figure(samples);
    const limit = (level: keyof Thresholds): number => edited[key]?.[level] ?? defaults[level];

    function standingOf(value: number): ObjectiveStatus {
      const isPast = (level: keyof Thresholds): boolean =>
        moreIsBetter ? value < limit(level) : value > limit(level);
      if (isPast('critical')) return 'critical';
      if (isPast('warning')) return 'warning';
      return (moreIsBetter ? value >= limit('target') : value < limit('target'))
        ? 'met'
        : 'off target';
    }
    const count = countSamples(samples);
    return {
      key,
      title,
      unit,
      defaults,
      value,
      samples: count,
      status: value === undefined || count <= fewest ? 'too few' : standingOf(value),
    };
  });
}

export const isAlert = ({ status }: Assessment): boolean =>
  status === 'warning' || status === 'critical';

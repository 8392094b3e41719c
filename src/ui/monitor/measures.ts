import type { Assessment } from '../../telemetry/objectives';
import { percentile, SAMPLES, sum } from '../../telemetry/statistics';
import type { TurnSummary } from '../../telemetry/summary';
import { formatDuration, formatNumber, formatOptional } from '../kit/format';

/** A chart of the Monitor screen. Each line computes its value from a group of turns. */
export interface Measure {
  title: string;
  format: (value: number) => string;
  lines: { name: string; compute: (turns: readonly TurnSummary[]) => number | undefined }[];
}

type SampleName = keyof typeof SAMPLES;

const percentileLines = (sample: SampleName): Measure['lines'] =>
  [50, 95].map((percent) => ({
    name: `P${percent}`,
    compute: (turns) => percentile(SAMPLES[sample](turns), percent),
  }));

const totalLines = (samples: Record<string, SampleName>): Measure['lines'] =>
  Object.entries(samples).map(([name, sample]) => ({
    name,
    compute: (turns) => sum(SAMPLES[sample](turns)),
  }));

const DEFAULT_MEASURES: Measure[] = [
  { title: 'Time to first token', format: formatDuration, lines: percentileLines('firstToken') },
  { title: 'Tokens a second', format: formatNumber, lines: percentileLines('rate') },
  { title: 'Turn latency', format: formatDuration, lines: percentileLines('latency') },
  { title: 'Model request', format: formatDuration, lines: percentileLines('request') },
  {
    title: 'Tokens',
    format: formatNumber,
    lines: totalLines({ in: 'inputTokens', out: 'outputTokens' }),
  },
  {
    title: 'Failures',
    format: formatNumber,
    lines: totalLines({ requests: 'failedRequests', calls: 'failedCalls' }),
  },
];

const SPEECH_MEASURES: Measure[] = [
  { title: 'Speech recognition', format: formatDuration, lines: percentileLines('recognition') },
  {
    title: 'Speech synthesis, first sound',
    format: formatDuration,
    lines: percentileLines('synthesis'),
  },
  { title: 'Barge-in', format: formatDuration, lines: percentileLines('barge') },
];

/** Lists the charts to show. A speech chart is included only if some turn has a value for it. */
export const listMeasures = (turns: readonly TurnSummary[]): Measure[] => [
  ...DEFAULT_MEASURES,
  ...SPEECH_MEASURES.filter(({ lines }) =>
    lines.some(({ compute }) => compute(turns) !== undefined),
  ),
];

export function formatAssessment({ value, unit }: Assessment): string {
  return formatOptional(
    value,
    unit === 'ms' ? formatDuration : (share) => `${Number(share.toFixed(2))}%`,
  );
}

import type { Assessment } from '../../telemetry/objectives';
import { percentile, SAMPLES, sum } from '../../telemetry/statistics';
import type { Summary } from '../../telemetry/summary';
import { digits, duration, figure } from '../kit/format';

export interface Measure {
  title: string;
  format: (value: number) => string;
  lines: { name: string; of: (turns: readonly Summary[]) => number | undefined }[];
}

type Sample = keyof typeof SAMPLES;

const spread = (sample: Sample): Measure['lines'] =>
  [50, 95].map((percent) => ({
    name: `P${percent}`,
    of: (turns) => percentile(SAMPLES[sample](turns), percent),
  }));

const totals = (samples: Record<string, Sample>): Measure['lines'] =>
  Object.entries(samples).map(([name, sample]) => ({
    name,
    of: (turns) => sum(SAMPLES[sample](turns)),
  }));

const USUAL: Measure[] = [
  { title: 'Time to first token', format: duration, lines: spread('firstToken') },
  { title: 'Tokens a second', format: digits, lines: spread('rate') },
  { title: 'Turn latency', format: duration, lines: spread('latency') },
  { title: 'Model request', format: duration, lines: spread('request') },
  { title: 'Tokens', format: digits, lines: totals({ in: 'inputTokens', out: 'outputTokens' }) },
  {
    title: 'Failures',
    format: digits,
    lines: totals({ requests: 'failedRequests', calls: 'failedCalls' }),
  },
];

const OF_SPEECH: Measure[] = [
  { title: 'Speech recognition', format: duration, lines: spread('recognition') },
  { title: 'Speech synthesis, first sound', format: duration, lines: spread('synthesis') },
  { title: 'Barge-in', format: duration, lines: spread('barge') },
];

/** Those of speech are there only if some turn has them. */
export const measuresFor = (turns: readonly Summary[]): Measure[] => [
  ...USUAL,
  ...OF_SPEECH.filter(({ lines }) => lines.some(({ of }) => of(turns) !== undefined)),
];

export function valueOf({ value, unit }: Assessment): string {
  return figure(value, unit === 'ms' ? duration : (share) => `${Number(share.toFixed(2))}%`);
}

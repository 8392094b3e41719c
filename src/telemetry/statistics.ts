import type { TurnSummary } from './summary';

export type Samples = readonly (number | undefined)[];

const keepFinite = (samples: Samples): number[] =>
  samples.filter((sample): sample is number => Number.isFinite(sample));

/**
 * Interpolates linearly between the two nearest ranks. Returns `undefined` if there are no
 * samples.
 */
export function percentile(samples: Samples, percent: number): number | undefined {
  const sorted = keepFinite(samples).sort((a, b) => a - b);
  const rank = ((sorted.length - 1) * percent) / 100;
  const below = sorted[Math.floor(rank)];
  const above = sorted[Math.ceil(rank)];
  return below === undefined || above === undefined
    ? undefined
    : below + (above - below) * (rank % 1);
}

export function sum(samples: Samples): number | undefined {
  const all = keepFinite(samples);
  return all.length > 0 ? all.reduce((total, sample) => total + sample) : undefined;
}

export const countSamples = (samples: Samples): number => keepFinite(samples).length;

export function mean(samples: Samples): number | undefined {
  const total = sum(samples);
  return total === undefined ? undefined : total / countSamples(samples);
}

const sampleTurns =
  (figure: Extract<keyof TurnSummary, `${string}Ms`>) =>
  (turns: readonly TurnSummary[]): Samples =>
    turns.map((turn) => turn[figure]);

const sampleRequests =
  (read: (request: TurnSummary['requests'][number]) => number | undefined) =>
  (turns: readonly TurnSummary[]): Samples =>
    turns.flatMap(({ requests }) => requests.map(read));

const sampleCalls =
  (read: (call: TurnSummary['calls'][number]) => number | undefined) =>
  (turns: readonly TurnSummary[]): Samples =>
    turns.flatMap(({ calls }) => calls.map(read));

/** A denial is a policy working as intended, so it does not count as a failure. */
export const hasFailed = ({ error }: { error?: string }): boolean =>
  error !== undefined && error !== 'denied';

/** For each metric, a function that extracts its samples from the summaries of turns. */
export const SAMPLES = {
  latency: sampleTurns('latencyMs'),
  recognition: sampleTurns('recognitionMs'),
  synthesis: sampleTurns('synthesisMs'),
  barge: sampleTurns('bargeMs'),
  firstToken: sampleRequests(({ firstTokenMs }) => firstTokenMs),
  rate: sampleRequests(({ tokensPerSecond }) => tokensPerSecond),
  request: sampleRequests(({ ms, error }) => (error ? undefined : ms)),
  inputTokens: sampleRequests(({ inputTokens }) => inputTokens),
  outputTokens: sampleRequests(({ outputTokens }) => outputTokens),
  failedRequests: sampleRequests((request) => Number(hasFailed(request))),
  call: sampleCalls(({ ms, error }) => (error ? undefined : ms)),
  failedCalls: sampleCalls((call) => Number(hasFailed(call))),
};

/** Groups turns into equal intervals of time. `at` is the middle of an interval. */
export function groupByInterval(
  turns: readonly TurnSummary[],
  from: number,
  to: number,
  intervalCount: number,
): { at: number; turns: TurnSummary[] }[] {
  const length = (to - from) / intervalCount;
  const intervals = Array.from({ length: intervalCount }, (_, index) => ({
    at: from + (index + 0.5) * length,
    turns: [] as TurnSummary[],
  }));
  for (const turn of turns)
    intervals[Math.min(intervalCount - 1, Math.floor((turn.at - from) / length))]?.turns.push(turn);
  return intervals;
}

export function groupBy<T>(items: readonly T[], getKey: (item: T) => string): [string, T[]][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const group = groups.get(getKey(item));
    if (group) group.push(item);
    else groups.set(getKey(item), [item]);
  }
  return [...groups];
}

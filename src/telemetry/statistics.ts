import type { TurnSummary } from './summary';

export type Samples = readonly (number | undefined)[];

const present = (samples: Samples): number[] =>
  samples.filter((sample): sample is number => Number.isFinite(sample));

/** From the raw samples, by linear interpolation between the two nearest ranks. Without any there is none. */
export function percentile(samples: Samples, percent: number): number | undefined {
  const sorted = present(samples).sort((a, b) => a - b);
  const rank = ((sorted.length - 1) * percent) / 100;
  const [below, above] = [sorted[Math.floor(rank)], sorted[Math.ceil(rank)]];
  return below === undefined || above === undefined
    ? undefined
    : below + (above - below) * (rank % 1);
}

export function sum(samples: Samples): number | undefined {
  const all = present(samples);
  return all.length > 0 ? all.reduce((total, sample) => total + sample) : undefined;
}

export const countSamples = (samples: Samples): number => present(samples).length;

export function mean(samples: Samples): number | undefined {
  const total = sum(samples);
  return total === undefined ? undefined : total / countSamples(samples);
}

const ofTurns =
  (figure: Extract<keyof TurnSummary, `${string}Ms`>) =>
  (turns: readonly TurnSummary[]): Samples =>
    turns.map((turn) => turn[figure]);

const ofRequests =
  (read: (request: TurnSummary['requests'][number]) => number | undefined) =>
  (turns: readonly TurnSummary[]): Samples =>
    turns.flatMap(({ requests }) => requests.map(read));

const ofCalls =
  (read: (call: TurnSummary['calls'][number]) => number | undefined) =>
  (turns: readonly TurnSummary[]): Samples =>
    turns.flatMap(({ calls }) => calls.map(read));

/** A denial is a policy at work, and no failure. */
export const hasFailed = ({ error }: { error?: string }): boolean =>
  error !== undefined && error !== 'denied';

export const SAMPLES = {
  latency: ofTurns('latencyMs'),
  recognition: ofTurns('recognitionMs'),
  synthesis: ofTurns('synthesisMs'),
  barge: ofTurns('bargeMs'),
  firstToken: ofRequests(({ firstTokenMs }) => firstTokenMs),
  rate: ofRequests(({ tokensPerSecond }) => tokensPerSecond),
  request: ofRequests(({ ms, error }) => (error ? undefined : ms)),
  inputTokens: ofRequests(({ inputTokens }) => inputTokens),
  outputTokens: ofRequests(({ outputTokens }) => outputTokens),
  failedRequests: ofRequests((request) => Number(hasFailed(request))),
  call: ofCalls(({ ms, error }) => (error ? undefined : ms)),
  failedCalls: ofCalls((call) => Number(hasFailed(call))),
};

/** Deals turns out over equal stretches of time. */
export function groupByInterval(
  turns: readonly TurnSummary[],
  from: number,
  to: number,
  stretches: number,
): { at: number; turns: TurnSummary[] }[] {
  const length = (to - from) / stretches;
  const dealt = Array.from({ length: stretches }, (_, index) => ({
    at: from + (index + 0.5) * length,
    turns: [] as TurnSummary[],
  }));
  for (const turn of turns)
    dealt[Math.min(stretches - 1, Math.floor((turn.at - from) / length))]?.turns.push(turn);
  return dealt;
}

export function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): [string, T[]][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return [...groups];
}

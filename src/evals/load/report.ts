import { amount, amounts, id, list, record, text, time } from '../../exchange/paddock/schema-parts';
import type { JsonObject } from '../../formats/json';
import type { Result } from '../../formats/result';
import { checkAgainstSchema } from '../../formats/schema-check';
import { groupBy, mean, percentile } from '../../telemetry/statistics';
import type { LoadPlan, TurnSample } from './users';

export const LOAD_FORMAT = 'paddock-load';

const STATISTICS = ['mean', 'min', 'p50', 'p95', 'p99', 'max'] as const;

/**
 * One row of a report. The times are in milliseconds, and leave out failed samples. A plain
 * counter has no times.
 */
export interface Metric extends Partial<Record<(typeof STATISTICS)[number], number>> {
  name: string;
  count: number;
  failures: number;
}

export interface TimelineInterval {
  /** The end of the interval, in seconds from the start of the test. */
  seconds: number;
  users: number;
  turns: number;
  failures: number;
  firstByteP50?: number;
  firstByteP95?: number;
  turnP50?: number;
  turnP95?: number;
}

export interface LoadReport {
  id: string;
  startedAt: number;
  server: string;
  model: string;
  simulated: boolean;
  plan: LoadPlan;
  metrics: Metric[];
  timeline: TimelineInterval[];
}

const MAX_INTERVALS = 60;

function summarizeTimes(name: string, times: readonly (number | undefined)[]): Metric {
  const timeAt = (percent: number): number | undefined => percentile(times, percent);
  return {
    name,
    count: times.length,
    failures: times.filter((ms) => ms === undefined).length,
    mean: mean(times),
    min: timeAt(0),
    p50: timeAt(50),
    p95: timeAt(95),
    p99: timeAt(99),
    max: timeAt(100),
  };
}

const ranToItsEnd = ({ bargeMs, unfinished }: TurnSample): boolean =>
  bargeMs === undefined && !unfinished;
const turnMs = ({ failure, ms }: TurnSample): number | undefined => (failure ? undefined : ms);

/**
 * Each timed metric: its name, the samples that it covers, and a sample's time, which is
 * `undefined` for a failure. `ttfb` is the time to the first byte, and `barge` is the time that an
 * interrupted turn takes to stop.
 */
const TIMED_METRICS: [
  string,
  (sample: TurnSample) => boolean,
  (sample: TurnSample) => number | undefined,
][] = [
  [
    'ttfb',
    ({ unfinished, firstByteMs }) => !unfinished || firstByteMs !== undefined,
    ({ firstByteMs }) => firstByteMs,
  ],
  ['turn', ranToItsEnd, turnMs],
  ['barge', ({ bargeMs }) => bargeMs !== undefined, ({ bargeMs }) => bargeMs],
];

function listCounters({ failure, unfinished, callFailed }: TurnSample, api: string): string[] {
  if (unfinished) return ['turn/unfinished'];
  if (!failure) return callFailed ? ['turn/call-failed'] : [];
  if (failure === 'timeout') return ['turn/error', 'err/timeout'];
  const { kind, status, detail = '' } = failure;
  if (kind === 'unreachable' && !status) return ['turn/error', 'connection/error'];
  const isThrottled = kind === 'busy' || /quota|rate.?limit|too many requests/i.test(detail);
  return ['turn/error', `err/${status ?? kind}`, ...(isThrottled ? [`rate/${api}`] : [])];
}

/**
 * Computes each metric by turn number and over all turns. `api` names the counter of throttled
 * requests.
 */
export function computeMetrics(samples: readonly TurnSample[], api: string): Metric[] {
  const timed = TIMED_METRICS.flatMap(([kind, applies, readMs]) => {
    const matching = samples.filter(applies).sort((a, b) => a.turnNumber - b.turnNumber);
    const groups = groupBy(matching, ({ turnNumber }) => String(turnNumber).padStart(2, '0'));
    return [...groups, ...(matching.length > 0 ? [['all', matching] as const] : [])].map(
      ([number, group]) => summarizeTimes(`${kind}/${number}`, group.map(readMs)),
    );
  });
  // Reverse alphabetical order puts the `turn/` counters before `rate/` and the causes of errors.
  const counted = groupBy(
    samples
      .flatMap((sample) => listCounters(sample, api))
      .sort()
      .reverse(),
    String,
  ).map(([name, { length }]) => ({
    name,
    count: length,
    failures: ['turn/unfinished', 'turn/call-failed'].includes(name) ? 0 : length,
  }));
  return [...timed, ...counted];
}

export function computeTimeline(
  samples: readonly TurnSample[],
  { users, spawnRate }: LoadPlan,
): TimelineInterval[] {
  const totalSeconds =
    samples.reduce((latest, { endedAtMs }) => Math.max(latest, endedAtMs), 0) / 1000;
  const length = Math.max(1, Math.ceil(totalSeconds / MAX_INTERVALS));
  const groups = new Map(
    groupBy(samples, ({ endedAtMs }) => String(Math.ceil(endedAtMs / 1000 / length))),
  );
  return Array.from({ length: Math.ceil(totalSeconds / length) }, (_, index) => {
    const matching = groups.get(String(index + 1)) ?? [];
    const seconds = (index + 1) * length;
    const firstBytes = matching.map(({ firstByteMs }) => firstByteMs);
    const turns = matching.filter(ranToItsEnd).map(turnMs);
    return {
      seconds,
      users: Math.min(users, Math.ceil(seconds * spawnRate)),
      turns: matching.length,
      failures: matching.filter(({ failure }) => failure).length,
      firstByteP50: percentile(firstBytes, 50),
      firstByteP95: percentile(firstBytes, 95),
      turnP50: percentile(turns, 50),
      turnP95: percentile(turns, 95),
    };
  });
}

export const LOAD_SCHEMA = record(
  ['id', 'startedAt', 'server', 'model', 'simulated', 'plan', 'metrics', 'timeline'],
  {
    id,
    startedAt: time,
    server: text,
    model: text,
    simulated: { type: 'boolean' },
    plan: { ...record(['users', 'spawnRate', 'seconds'], {}), additionalProperties: amount },
    metrics: list(
      record(['name', 'count', 'failures'], {
        name: text,
        ...amounts('count', 'failures', ...STATISTICS),
      }),
    ),
    timeline: list({
      ...record(['seconds', 'users', 'turns', 'failures'], {}),
      additionalProperties: amount,
    }),
  },
);

export const readLoadReport = (file: JsonObject): Result<LoadReport> =>
  checkAgainstSchema(LOAD_SCHEMA, file, 'The file');

export const writeLoadReport = (report: LoadReport): string =>
  `${JSON.stringify({ format: LOAD_FORMAT, version: 1, ...report }, null, 2)}\n`;

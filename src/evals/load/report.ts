import { amount, amounts, id, list, record, text, time } from '../../exchange/schema-parts';
import type { JsonObject } from '../../formats/json';
import type { Result } from '../../formats/result';
import { checkAgainstSchema } from '../../formats/schema-check';
import { groupBy, mean, percentile } from '../../telemetry/statistics';
import type { LoadPlan, TurnSample } from './users';

export const LOAD_FORMAT = 'paddock-load';

const TIMES = ['mean', 'min', 'p50', 'p95', 'p99', 'max'] as const;

/** Its times are in ms, of the samples that did not fail. One that only counts has none. */
export interface Metric extends Partial<Record<(typeof TIMES)[number], number>> {
  name: string;
  count: number;
  failures: number;
}

export interface TimelineInterval {
  /** Its end, in seconds from the start. */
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

const MAX_STRETCHES = 60;

function metricOf(name: string, all: readonly (number | undefined)[]): Metric {
  const at = (percent: number): number | undefined => percentile(all, percent);
  return {
    name,
    count: all.length,
    failures: all.filter((ms) => ms === undefined).length,
    mean: mean(all),
    min: at(0),
    p50: at(50),
    p95: at(95),
    p99: at(99),
    max: at(100),
  };
}

const isWhole = ({ bargeMs, unfinished }: TurnSample): boolean =>
  bargeMs === undefined && !unfinished;
const turnMs = ({ failure, ms }: TurnSample): number | undefined => (failure ? undefined : ms);

/** For each kind of time, the samples that it is taken from, and its value, which a failure lacks. */
const TIMED: [
  string,
  (sample: TurnSample) => boolean,
  (sample: TurnSample) => number | undefined,
][] = [
  [
    'ttfb',
    ({ unfinished, firstByteMs }) => !unfinished || firstByteMs !== undefined,
    ({ firstByteMs }) => firstByteMs,
  ],
  ['turn', isWhole, turnMs],
  ['barge', ({ bargeMs }) => bargeMs !== undefined, ({ bargeMs }) => bargeMs],
];

function countersOf({ failure, unfinished, callFailed }: TurnSample, api: string): string[] {
  if (unfinished) return ['turn/unfinished'];
  if (!failure) return callFailed ? ['turn/call-failed'] : [];
  if (failure === 'timeout') return ['turn/error', 'err/timeout'];
  const { kind, status, detail = '' } = failure;
  if (kind === 'unreachable' && !status) return ['turn/error', 'connection/error'];
  const isThrottled = kind === 'busy' || /quota|rate.?limit|too many requests/i.test(detail);
  return ['turn/error', `err/${status ?? kind}`, ...(isThrottled ? [`rate/${api}`] : [])];
}

/** `api` names the source of throttling. */
export function computeMetrics(samples: readonly TurnSample[], api: string): Metric[] {
  const timed = TIMED.flatMap(([kind, applies, msOf]) => {
    const own = samples.filter(applies).sort((a, b) => a.turnNumber - b.turnNumber);
    const groups = groupBy(own, ({ turnNumber }) => String(turnNumber).padStart(2, '0'));
    return [...groups, ...(own.length > 0 ? [['all', own] as const] : [])].map(([number, group]) =>
      metricOf(`${kind}/${number}`, group.map(msOf)),
    );
  });
  const counted = groupBy(
    samples
      .flatMap((sample) => countersOf(sample, api))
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
  const lasted = samples.reduce((latest, { endedAtMs }) => Math.max(latest, endedAtMs), 0) / 1000;
  const length = Math.max(1, Math.ceil(lasted / MAX_STRETCHES));
  const groups = new Map(
    groupBy(samples, ({ endedAtMs }) => String(Math.ceil(endedAtMs / 1000 / length))),
  );
  return Array.from({ length: Math.ceil(lasted / length) }, (_, index) => {
    const own = groups.get(String(index + 1)) ?? [];
    const seconds = (index + 1) * length;
    const [firstBytes, turns] = [
      own.map(({ firstByteMs }) => firstByteMs),
      own.filter(isWhole).map(turnMs),
    ];
    return {
      seconds,
      users: Math.min(users, Math.ceil(seconds * spawnRate)),
      turns: own.length,
      failures: own.filter(({ failure }) => failure).length,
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
        ...amounts('count', 'failures', ...TIMES),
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

import type { Result } from '../formats/result';
import type { Violation } from '../formats/schema-violation';
import { WorkerPool, type SpawnWorker, type WorkerLease } from './pool';
import { exceedsBytes, failed, stopped, timedOut, tooLarge } from './protocol/errors';
import { createLimitedConsole } from './protocol/limited-console';
import type {
  ConsoleLine,
  HostReply,
  JobResult,
  JobValues,
  MessageFromWorker,
  Program,
  RegoQuery,
  SandboxError,
  SandboxJob,
  SandboxLimits,
  Templates,
} from './protocol/messages';
import type { RecordedReadings } from './protocol/readings';

/**
 * The functions that a program finds on `host`, which are its only way out of the sandbox. A dotted
 * name becomes a nested property. The arguments are JSON values from untrusted code, and the signal
 * is aborted when the run ends.
 */
export type HostFunctions = Record<string, (args: unknown[], signal: AbortSignal) => unknown>;

/** How a program ended. On success, `value` is its result as JSON text. */
export type ProgramResult = JobResult<string> & {
  /** What the program logged, whether or not it succeeded. */
  console: ConsoleLine[];
  readings?: RecordedReadings;
  /** Set if the program failed by letting an error of a host function through unchanged. */
  hostError?: Error;
};

export interface ProgramRunOptions {
  signal?: AbortSignal;
  /** How many other runs are waiting for this one. Each depth has its own lane of workers. */
  depth?: number;
  /** How much of the time so far does not count towards the limit. */
  waitedMs?(): number;
}

/** The lane for jobs that never wait for another job. */
const CHECK_LANE = -1;
/** The time limit of jobs that run none of the user's code. */
const CHECK_TIME_LIMIT_MS = 2000;
/** How long a busy worker gets to notice its own deadline, which saves starting a new worker. */
const GRACE_MS = 100;
/**
 * A browser may end a worker without notice. A worker that has not started its job by this time is
 * taken to be gone.
 */
const START_TIMEOUT_MS = { warm: 2000, cold: 60_000 };

/** Whether a template has no tag, and so needs no worker. */
const isPlainText = (template: string): boolean => !/\{[{%#]/.test(template);

/** Runs untrusted code, and checks untrusted schemas, in workers. No method throws. */
export class Sandbox {
  readonly #pool: WorkerPool;

  constructor(spawn: SpawnWorker) {
    this.#pool = new WorkerPool(spawn);
  }

  async run(
    program: Program,
    host: HostFunctions,
    options: ProgramRunOptions = {},
  ): Promise<ProgramResult> {
    const { limits } = program;
    const console: ConsoleLine[] = [];
    if (exceedsBytes(program.argsJson, maxInputBytes(limits))) {
      return { ...tooLarge('The arguments are', maxInputBytes(limits)), console };
    }
    const log = createLimitedConsole((line) => console.push(line));
    // Aborting is slow, so a run without host calls has no controller.
    let runEnded: AbortController | undefined;
    const recorded: Pick<ProgramResult, 'readings'> = {};
    const hostErrors = new Map<number, Error>();
    const job = { type: 'run', program, hostNames: Object.keys(host) } as const;
    const result = await this.#runJob(job, limits.timeMs, options, (message, lease) => {
      if (message.type === 'console') log(message.line.level, message.line.text);
      if (message.type === 'readings') recorded.readings = message.readings;
      if (message.type !== 'host-call') return;
      const onHostError = (error: Error): void => void hostErrors.set(message.id, error);
      const { signal } = (runEnded ??= new AbortController());
      void answerHostCall(host, message, limits, signal, onHostError).then((json) => {
        if (!signal.aborted) lease.post({ type: 'reply', id: message.id, json });
      });
    });
    runEnded?.abort();
    const hostError = result.ok ? undefined : findHostError(result.error, hostErrors);
    return { ...result, ...recorded, ...(hostError && { hostError }), console };
  }

  /**
   * Runs a program with an empty `host`. Such a program waits for no other job, so running tools
   * can safely wait for it.
   */
  runWithoutHost(program: Program, signal: AbortSignal): Promise<ProgramResult> {
    return this.run(program, {}, { signal, depth: CHECK_LANE });
  }

  queryRego(query: RegoQuery, timeMs: number, signal: AbortSignal): Promise<JobResult<string>> {
    return this.#runJob({ type: 'rego', query }, timeMs, { signal });
  }

  /**
   * Renders templates, with one result for each text. This needs a worker because a template can
   * loop.
   */
  async render(templates: Templates, signal?: AbortSignal): Promise<Result<string>[]> {
    if (templates.texts.every(isPlainText))
      return templates.texts.map((text) => ({ ok: true, value: text.trim() }));
    const result = await this.#runJob({ type: 'render', templates }, CHECK_TIME_LIMIT_MS, {
      signal,
    });
    return result.ok
      ? result.value
      : templates.texts.map(() => ({ ok: false, message: result.error.message }));
  }

  /** Finds a syntax error without running anything. */
  parse(source: string): Promise<JobResult<null>> {
    return this.#runJob({ type: 'parse', source }, CHECK_TIME_LIMIT_MS);
  }

  validate(schema: object, value: unknown, signal?: AbortSignal): Promise<JobResult<Violation[]>> {
    const texts = { schemaJson: JSON.stringify(schema), valueJson: JSON.stringify(value) };
    return this.#runJob({ type: 'validate', ...texts }, CHECK_TIME_LIMIT_MS, { signal });
  }

  /** Checks that a schema is itself valid JSON Schema. */
  validateSchema(schema: object): Promise<JobResult<Violation[]>> {
    return this.#runJob(
      { type: 'validate', valueJson: JSON.stringify(schema) },
      CHECK_TIME_LIMIT_MS,
    );
  }

  /** Runs a job on a worker from the pool, and ends it at its time limit or on Stop. */
  #runJob<J extends SandboxJob>(
    job: J,
    timeMs: number,
    options: ProgramRunOptions = {},
    onMessage?: (message: MessageFromWorker, lease: WorkerLease) => void,
  ): Promise<JobResult<JobValues[J['type']]>> {
    const { signal, depth = 0 } = options;
    if (signal?.aborted) return Promise.resolve(stopped());
    return new Promise((resolve) => {
      let lease: WorkerLease | undefined;
      let watchdog: ReturnType<typeof setTimeout> | undefined;
      const stop = (): void => end(stopped());

      function end(result: JobResult<unknown>, finished = false): void {
        clearTimeout(watchdog);
        signal?.removeEventListener('abort', stop);
        if (lease) lease.release(finished);
        else leaveQueue();
        resolve(result as JobResult<JobValues[J['type']]>);
      }

      const clock = (): number => performance.now() - (options.waitedMs?.() ?? 0);

      function enforceDeadline(startedAt: number): void {
        clearTimeout(watchdog);
        const remainingMs = timeMs - (clock() - startedAt);
        if (remainingMs <= 0) end(timedOut(timeMs));
        else watchdog = setTimeout(() => enforceDeadline(startedAt), remainingMs + GRACE_MS);
      }

      function receive(message: MessageFromWorker): void {
        if (message.type === 'started') enforceDeadline(clock());
        else if (message.type === 'ended') end(message.ended, true);
        else if (lease) onMessage?.(message, lease);
      }

      const crash = (reason: string): void => end(failed('error', `The sandbox failed: ${reason}`));

      const lane = job.type === 'run' ? depth : CHECK_LANE;
      const joinQueue = (): (() => void) => this.#pool.lease(lane, { receive, crash }, begin);

      function begin(granted: WorkerLease): void {
        lease = granted;
        watchdog = granted.isWarm
          ? setTimeout(retryOnAnotherWorker, START_TIMEOUT_MS.warm)
          : setTimeout(crash, START_TIMEOUT_MS.cold, 'its worker did not start.');
        granted.post(job);
      }

      /** The job has not started, so retrying cannot repeat a host call. */
      function retryOnAnotherWorker(): void {
        lease?.release(false);
        lease = undefined;
        leaveQueue = joinQueue();
      }

      signal?.addEventListener('abort', stop);
      let leaveQueue = joinQueue();
    });
  }
}

/**
 * The limit on JSON sent into the engine. Text that does not fit in the heap crashes the engine,
 * and the parsed value needs room too.
 */
function maxInputBytes({ memoryMiB }: SandboxLimits): number {
  return (memoryMiB * 2 ** 20) / 8;
}

/** Finds the host function's error that a program ended with. An error whose message was changed counts as the program's own. */
function findHostError(
  { hostCallId, message }: SandboxError,
  hostErrors: ReadonlyMap<number, Error>,
): Error | undefined {
  const hostError = hostCallId === undefined ? undefined : hostErrors.get(hostCallId);
  return hostError?.message === message ? hostError : undefined;
}

/** Calls a host function, and gives its value or its error as the JSON of a `HostReply`. */
async function answerHostCall(
  host: HostFunctions,
  { name, argsJson }: { name: string; argsJson: string },
  limits: SandboxLimits,
  signal: AbortSignal,
  onHostError: (error: Error) => void,
): Promise<string> {
  const write = (reply: HostReply): string => JSON.stringify(reply);
  const writeError = ({ name, message }: Error): string => write({ error: { name, message } });
  const toError = (thrown: unknown): Error =>
    thrown instanceof Error ? thrown : new Error(String(thrown));

  const hostFunction = Object.hasOwn(host, name) ? host[name] : undefined;
  if (!hostFunction) return writeError(new TypeError(`host.${name} does not exist.`));
  let json: string;
  try {
    json = write({ value: await hostFunction(JSON.parse(argsJson) as unknown[], signal) });
  } catch (thrown) {
    const error = toError(thrown);
    onHostError(error);
    return writeError(error);
  }
  const maxBytes = maxInputBytes(limits);
  if (!exceedsBytes(json, maxBytes)) return json;
  return writeError(
    new RangeError(tooLarge(`The reply of host.${name} is`, maxBytes).error.message),
  );
}

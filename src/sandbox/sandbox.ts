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
  Rendered,
  SandboxJob,
  SandboxLimits,
  Templates,
} from './protocol/messages';
import type { RecordedReadings } from './protocol/readings';

/**
 * The functions that a program finds on `host`, and its only way out. A dotted name nests.
 * The arguments are JSON values from untrusted code, and the signal is aborted when the call ends.
 */
export type HostFunctions = Record<string, (args: unknown[], signal: AbortSignal) => unknown>;

/** The result as JSON text, and what was written to the console, also before a fault. */
export type ProgramResult = JobResult<string> & {
  console: ConsoleLine[];
  readings?: RecordedReadings;
};

export interface ProgramRunOptions {
  signal?: AbortSignal;
  /** How many other runs wait for this one. */
  depth?: number;
  /** How much of the time so far does not count towards the limit. */
  waitedMs?(): number;
}

const CHECK_LANE = -1;
/** For checks that run none of the user's code. */
const CHECK_MS = 2000;
/** How long a busy worker has to notice its own deadline, which spares us a new worker. */
const GRACE_MS = 100;
/** A browser does not say when it ends a worker. One that has not taken up its job by then is gone. */
const START_MS = { warm: 2000, cold: 60_000 };

/** Runs untrusted code, and checks untrusted schemas, away from the page. Nothing here throws. */
export class Sandbox {
  readonly #pool: WorkerPool;

  constructor(spawn: SpawnWorker) {
    this.#pool = new WorkerPool(spawn);
  }

  async run(
    program: Program,
    host: HostFunctions,
    caller: ProgramRunOptions = {},
  ): Promise<ProgramResult> {
    const { limits } = program;
    const console: ConsoleLine[] = [];
    if (exceedsBytes(program.argsJson, inputBytes(limits))) {
      return { ...tooLarge('The arguments are', inputBytes(limits)), console };
    }
    const log = createLimitedConsole((line) => console.push(line));
    const over = new AbortController();
    const read: Pick<ProgramResult, 'readings'> = {};
    const job = { type: 'run', program, hostNames: Object.keys(host) } as const;
    const ended = await this.#work(job, limits.timeMs, caller, (message, lease) => {
      if (message.type === 'console') log(message.line.level, message.line.text);
      if (message.type === 'readings') read.readings = message.readings;
      if (message.type !== 'host-call') return;
      void answer(host, message, limits, over.signal).then((json) => {
        if (!over.signal.aborted) lease.post({ type: 'reply', id: message.id, json });
      });
    });
    over.abort();
    return { ...ended, ...read, console };
  }

  /** Runs a program that has no host, and so waits for no other. Running tools can wait for it. */
  runWithoutHost(program: Program, signal: AbortSignal): Promise<ProgramResult> {
    return this.run(program, {}, { signal, depth: CHECK_LANE });
  }

  queryRego(query: RegoQuery, timeMs: number, signal: AbortSignal): Promise<JobResult<string>> {
    return this.#work({ type: 'rego', query }, timeMs, { signal });
  }

  /** A template can loop, so it is rendered here too. There is a result for each text. */
  async render(templates: Templates, signal?: AbortSignal): Promise<Rendered[]> {
    const ended = await this.#work({ type: 'render', templates }, CHECK_MS, { signal });
    return ended.ok
      ? ended.value
      : templates.texts.map(() => ({ ok: false, message: ended.error.message }));
  }

  /** Finds a syntax error without running anything. */
  parse(source: string): Promise<JobResult<null>> {
    return this.#work({ type: 'parse', source }, CHECK_MS);
  }

  validate(schema: object, value: unknown, signal?: AbortSignal): Promise<JobResult<Violation[]>> {
    const texts = { schemaJson: JSON.stringify(schema), valueJson: JSON.stringify(value) };
    return this.#work({ type: 'validate', ...texts }, CHECK_MS, { signal });
  }

  /** How a schema breaks the rules of JSON Schema itself. */
  validateSchema(schema: object): Promise<JobResult<Violation[]>> {
    return this.#work({ type: 'validate', valueJson: JSON.stringify(schema) }, CHECK_MS);
  }

  #work<J extends SandboxJob>(
    job: J,
    timeMs: number,
    caller: ProgramRunOptions = {},
    hear?: (message: MessageFromWorker, lease: WorkerLease) => void,
  ): Promise<JobResult<JobValues[J['type']]>> {
    const { signal, depth = 0 } = caller;
    if (signal?.aborted) return Promise.resolve(stopped());
    return new Promise((resolve) => {
      let lease: WorkerLease | undefined;
      let watchdog: ReturnType<typeof setTimeout> | undefined;
      const stop = (): void => end(stopped());

      function end(ended: JobResult<unknown>, finished = false): void {
        clearTimeout(watchdog);
        signal?.removeEventListener('abort', stop);
        if (lease) lease.release(finished);
        else leaveQueue();
        resolve(ended as JobResult<JobValues[J['type']]>);
      }

      const clock = (): number => performance.now() - (caller.waitedMs?.() ?? 0);

      function watch(started: number): void {
        clearTimeout(watchdog);
        const leftMs = timeMs - (clock() - started);
        if (leftMs <= 0) end(timedOut(timeMs));
        else watchdog = setTimeout(() => watch(started), leftMs + GRACE_MS);
      }

      function receive(message: MessageFromWorker): void {
        if (message.type === 'started') watch(clock());
        else if (message.type === 'ended') end(message.ended, true);
        else if (lease) hear?.(message, lease);
      }

      const crash = (reason: string): void => end(failed('error', `The sandbox failed: ${reason}`));

      const lane = job.type === 'run' ? depth : CHECK_LANE;
      const queue = (): (() => void) => this.#pool.lease(lane, { receive, crash }, begin);

      function begin(given: WorkerLease): void {
        lease = given;
        watchdog = given.isWarm
          ? setTimeout(changeWorker, START_MS.warm)
          : setTimeout(crash, START_MS.cold, 'its worker did not start.');
        given.post(job);
      }

      /** Nothing of the job has reached the host yet, so none of it happens twice. */
      function changeWorker(): void {
        lease?.release(false);
        lease = undefined;
        leaveQueue = queue();
      }

      signal?.addEventListener('abort', stop);
      let leaveQueue = queue();
    });
  }
}

/** A text that does not fit in the heap traps the engine, and the parsed value needs room too. */
function inputBytes({ memoryMiB }: SandboxLimits): number {
  return (memoryMiB * 2 ** 20) / 8;
}

async function answer(
  host: HostFunctions,
  { name, argsJson }: { name: string; argsJson: string },
  limits: SandboxLimits,
  signal: AbortSignal,
): Promise<string> {
  const write = (reply: HostReply): string => JSON.stringify(reply);
  try {
    const hostFunction = Object.hasOwn(host, name) ? host[name] : undefined;
    if (!hostFunction) throw new TypeError(`host.${name} does not exist.`);
    const json = write({ value: await hostFunction(JSON.parse(argsJson) as unknown[], signal) });
    if (!exceedsBytes(json, inputBytes(limits))) return json;
    throw new RangeError(
      tooLarge(`The reply of host.${name} is`, inputBytes(limits)).error.message,
    );
  } catch (thrown) {
    const error = thrown instanceof Error ? thrown : new Error(String(thrown));
    return write({ error: { name: error.name, message: error.message } });
  }
}

import type { QuickJSHandle } from 'quickjs-emscripten-core';
import type { Natives } from '../guest/guest-api';
import {
  exceedsBytes,
  failed,
  failedByThrow,
  outOfMemory,
  SOURCE_NAME,
  stackOverflow,
  stalled,
  timedOut,
  tooLarge,
  type ThrownValue,
} from '../protocol/errors';
import { createLimitedConsole } from '../protocol/limited-console';
import type {
  HostReply,
  JobResult,
  MessageFromWorker,
  Program,
  SandboxLimits,
} from '../protocol/messages';
import { ReadingsRecorder } from '../protocol/readings';
import type { EngineInstance } from './engine-instance';
import { compileTrustedSource } from './guest-code';
import { NATIVES, NONDETERMINISTIC_NATIVES } from './natives';

/** A promise chain can swallow the engine's interrupt, so the clock is also read between batches. */
const JOBS_PER_BATCH = 100;
const MAX_HOST_CALLS_AT_ONCE = 256;
/** Browsers fire a timer at once if its delay does not fit in 31 bits. */
const MAX_DELAY_MS = 2 ** 31 - 1;

/** Runs one program in an engine instance. QuickJS has no event loop, so this class provides one. */
export class ProgramRun {
  readonly #instance: EngineInstance;
  readonly #limits: SandboxLimits;
  readonly #post: (message: MessageFromWorker) => void;
  readonly #timers = new Map<number, ReturnType<typeof setTimeout>>();
  readonly #hostCalls = new Set<number>();
  #adapter?: string;
  #recorder = new ReadingsRecorder();
  /**
   * The worker counts only the time that the engine is busy. The page enforces the whole limit,
   * since only it knows which waits count.
   */
  #remainingMs: number;
  #deadline = Infinity;
  #result?: JobResult<string>;

  /** The functions that guest code can call through the bridge. */
  readonly #natives: Natives = {
    ...NATIVES,
    adapter: (): string | undefined => this.#adapter && compileTrustedSource(this.#adapter),
    fail: (stage, thrown) => this.#end(failedByThrow(stage, thrown, this.#limits)),
    log: createLimitedConsole((line) => this.#post({ type: 'console', line })),
    callHost: (id: number, name: string, argsJson: string): void => {
      const { resultBytes } = this.#limits;
      if (exceedsBytes(argsJson, resultBytes)) {
        throw new RangeError(
          tooLarge(`The arguments of host.${name} are`, resultBytes).error.message,
        );
      }
      if (this.#hostCalls.size >= MAX_HOST_CALLS_AT_ONCE) {
        throw new RangeError(`At most ${MAX_HOST_CALLS_AT_ONCE} host calls may be open at once.`);
      }
      this.#hostCalls.add(id);
      this.#post({ type: 'host-call', id, name, argsJson });
    },
    setTimer: (id: number, ms: number): void => {
      const delay = Math.min(ms, MAX_DELAY_MS);
      this.#timers.set(
        id,
        setTimeout(() => this.deliver(id, '{}'), delay),
      );
    },
    clearTimer: (id: number): void => {
      clearTimeout(this.#timers.get(id));
      this.#timers.delete(id);
    },
  };

  constructor(
    instance: EngineInstance,
    limits: SandboxLimits,
    post: (message: MessageFromWorker) => void,
  ) {
    this.#instance = instance;
    this.#limits = limits;
    this.#post = post;
    this.#remainingMs = limits.timeMs;
    instance.handleRequest = (name, json) => JSON.stringify(this.#handleRequest(name, json));
    instance.context.runtime.setInterruptHandler(() => this.#hasEnded());
  }

  /**
   * Starts the program, whose `source` must have had its types stripped. An `ended` message is
   * posted when the run is over.
   */
  start({ source, argsJson, adapter, readings }: Program, hostNames: string[]): void {
    this.#recorder = new ReadingsRecorder(readings);
    this.#adapter = adapter;
    const { context } = this.#instance;
    this.#runGuest(() => {
      const module = context.evalCode(source, SOURCE_NAME, { type: 'module' });
      if (module.error) {
        const thrown = context.dump(module.error) as Partial<ThrownValue> | null;
        const message = thrown?.message ?? JSON.stringify(thrown);
        this.#natives.fail('load-error', { ...thrown, message });
      } else {
        this.#callGuest(
          'start',
          module.value,
          `[${argsJson},${JSON.stringify(hostNames)},${String(!!adapter)}]`,
        );
      }
    });
  }

  /** Hands the guest the reply to a host call, or the tick of a timer. */
  deliver(id: number, json: string): void {
    if (this.#result || !(this.#timers.delete(id) || this.#hostCalls.delete(id))) return;
    this.#runGuest(() => this.#callGuest('deliver', this.#instance.context.newNumber(id), json));
  }

  #callGuest(method: 'start' | 'deliver', first: QuickJSHandle, json: string): void {
    const { context, entry } = this.#instance;
    context
      .newString(json)
      .consume((text) => context.callMethod(entry, method, [first, text]).dispose());
  }

  /** Runs `action`, and then lets the guest run until it can only wait. */
  #runGuest(action: () => void): void {
    const { runtime } = this.#instance.context;
    this.#deadline = performance.now() + this.#remainingMs;
    const restoreClock = this.#recorder.watchClock();
    try {
      action();
      while (!this.#hasEnded() && runtime.hasPendingJob())
        runtime.executePendingJobs(JOBS_PER_BATCH);
    } catch (error) {
      // Deep recursion in a built-in function overflows the browser's stack rather than the
      // engine's.
      const overflowed = error instanceof Error && /call stack|recursion/i.test(error.message);
      this.#end(
        overflowed ? stackOverflow() : failed('error', `The engine failed: ${String(error)}`),
      );
    }
    restoreClock();
    this.#remainingMs = this.#deadline - performance.now();
    if (this.#timers.size + this.#hostCalls.size === 0) {
      this.#end(stalled());
    }
    if (!this.#result) return;
    for (const timer of this.#timers.values()) clearTimeout(timer);
    const { readings } = this.#recorder;
    if (readings) this.#post({ type: 'readings', readings });
    this.#post({ type: 'ended', ended: this.#result });
  }

  #handleRequest(name: string, json: string): HostReply {
    if (this.#result) return {};
    if (name === 'return') {
      const { resultBytes } = this.#limits;
      this.#end(
        exceedsBytes(json, resultBytes)
          ? tooLarge('The result is', resultBytes)
          : { ok: true, value: json },
      );
      return {};
    }
    try {
      const native = this.#natives[name as keyof Natives] as (...args: unknown[]) => unknown;
      const call = (): unknown => native(...(JSON.parse(json) as unknown[]));
      return {
        value: NONDETERMINISTIC_NATIVES.includes(name)
          ? this.#recorder.read(`${name} ${json}`, call)
          : call(),
      };
    } catch (thrown) {
      const { name, message } = thrown as Error;
      return { error: { name, message } };
    }
  }

  #hasEnded(): boolean {
    if (performance.now() > this.#deadline) this.#result ??= timedOut(this.#limits.timeMs);
    return this.#result !== undefined;
  }

  /**
   * Only the first result counts. With its heap full, the engine fails in unpredictable ways, so
   * any failure then is reported as out of memory.
   */
  #end(result: JobResult<string>): void {
    this.#result ??=
      !result.ok && this.#instance.isOutOfMemory ? outOfMemory(this.#limits) : result;
  }
}

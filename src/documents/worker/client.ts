import { createBirpc } from 'birpc';
import type { DocumentEngine } from '../engine/engine';
import { SQL_LIMITS } from '../limits';

export interface EngineWorker {
  post: (message: unknown) => void;
  terminate: () => void;
}

export type StartEngineWorker = (
  receive: (message: unknown) => void,
  crash: (reason: string) => void,
) => EngineWorker;

/** No file within the limits takes this long to read, so the reader must be stuck. */
const MAX_JOB_MS = 300_000;
/** SQLite stops a query itself, except inside one slow function. */
const QUERY_GRACE_MS = 3000;

const PING_MS = 5000;

/** What the worker offers beside the engine. */
export type WorkerEngine = DocumentEngine & { ping: () => Promise<void> };

/** Runs a `DocumentEngine` in a worker, which is started on first use, and again after it has crashed or been stuck. */
export function connectToEngine(start: StartEngineWorker): DocumentEngine & { close: () => void } {
  let current: { engine: WorkerEngine; end: (reason: string) => void } | undefined;
  /** One job runs at a time, so that none uses up the time of another. */
  let queue: Promise<unknown> = Promise.resolve();

  function open(): NonNullable<typeof current> {
    let deliver: (message: unknown) => void;
    function end(reason: string): void {
      current = undefined;
      worker.terminate();
      engine.$close(new Error(reason));
    }
    const worker = start(
      (message) => deliver(message),
      (reason) => end(`The worker for documents failed: ${reason}`),
    );
    const engine = createBirpc<WorkerEngine>(
      {},
      { post: worker.post, on: (receive) => (deliver = receive), timeout: -1 },
    );
    return { engine, end };
  }

  /** A browser may end a worker without notice, and a job for that worker would wait out its whole limit. */
  async function replaceIfGone(): Promise<void> {
    if (!current) return;
    const { engine, end } = current;
    const timer = setTimeout(() => end('The worker is gone.'), PING_MS);
    await engine.ping().catch(() => undefined);
    clearTimeout(timer);
  }

  function run<T>(job: (engine: DocumentEngine) => Promise<T>, limitMs = MAX_JOB_MS): Promise<T> {
    const running = queue.then(async () => {
      await replaceIfGone();
      const { engine, end } = (current ??= open());
      const timer = setTimeout(
        () => end(`The work ran past its limit of ${limitMs / 1000} s.`),
        limitMs,
      );
      return job(engine).finally(() => clearTimeout(timer));
    });
    queue = running.catch(() => undefined);
    return running;
  }

  return {
    extract: (...args) => run((engine) => engine.extract(...args)),
    readTable: (file) => run((engine) => engine.readTable(file)),
    listTables: (files) => run((engine) => engine.listTables(files)),
    async query(files, sql) {
      // Loading the tables does not count towards the query's time.
      await run((engine) => engine.listTables(files));
      return run((engine) => engine.query(files, sql), SQL_LIMITS.timeMs + QUERY_GRACE_MS);
    },
    search: (...args) => run((engine) => engine.search(...args)),
    listUnembedded: (...args) => run((engine) => engine.listUnembedded(...args)),
    addVectors: (...args) => run((engine) => engine.addVectors(...args)),
    close: () => current?.end('Stopped.'),
  };
}

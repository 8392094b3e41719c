import { failed } from '../protocol/errors';
import type {
  JobResult,
  MessageFromWorker,
  MessageToWorker,
  Program,
  SandboxJob,
} from '../protocol/messages';
import { compile } from './compile';
import { createInstance, type EngineInstance } from './engine-instance';
import { ProgramRun } from './program-run';
import { queryRego } from './rego';
import { validate } from './validate';

/** The thread that receives a result may share this core, and would wait while the next instance is made. */
const SPARE_DELAY_MS = 2;

/**
 * Creates a worker's message handler. The browser and Node supply their own `post` and
 * `loadEngine`. A worker is given one job at a time.
 */
export function serve(
  post: (message: MessageFromWorker) => void,
  loadEngine: () => Promise<WebAssembly.Module>,
): (message: MessageToWorker) => void {
  let engine: WebAssembly.Module | undefined;
  let spareInstance: Promise<EngineInstance | undefined> | undefined;
  let spareTimer: ReturnType<typeof setTimeout> | undefined;
  let lastCompiled: { source: string; compiled: JobResult<string> } | undefined;
  let currentRun: ProgramRun | undefined;

  async function takeInstance(memoryMiB: number): Promise<EngineInstance> {
    clearTimeout(spareTimer);
    const ready = await spareInstance;
    spareInstance = undefined;
    return ready?.memoryMiB === memoryMiB ? ready : makeInstance(memoryMiB);
  }

  async function makeInstance(memoryMiB: number): Promise<EngineInstance> {
    engine ??= await loadEngine();
    return createInstance(engine, memoryMiB);
  }

  async function run(program: Program, hostNames: string[]): Promise<void> {
    const { limits } = program;
    const instance = await takeInstance(limits.memoryMiB);
    post({ type: 'started' });
    if (lastCompiled?.source !== program.source)
      lastCompiled = { source: program.source, compiled: await compile(program.source) };
    const { compiled } = lastCompiled;
    if (!compiled.ok) return post({ type: 'ended', ended: compiled });

    currentRun = new ProgramRun(instance, limits, (message) => {
      post(message);
      if (message.type !== 'ended') return;
      currentRun = undefined;
      // The next call's instance is made while nobody waits for it.
      spareTimer = setTimeout(() => {
        spareInstance = makeInstance(limits.memoryMiB).catch(() => undefined);
      }, SPARE_DELAY_MS);
    });
    currentRun.start({ ...program, source: compiled.value }, hostNames);
  }

  async function runJob(job: SandboxJob): Promise<void> {
    if (job.type === 'run') return run(job.program, job.hostNames);
    if (job.type === 'rego')
      return post({
        type: 'ended',
        ended: await queryRego(job.query, () => post({ type: 'started' })),
      });
    if (job.type === 'render') {
      const { renderAll } = await import('./jinja');
      post({ type: 'started' });
      return post({ type: 'ended', ended: { ok: true, value: renderAll(job.templates) } });
    }
    post({ type: 'started' });
    if (job.type === 'validate') {
      return post({ type: 'ended', ended: validate(job.schemaJson, job.valueJson) });
    }
    const compiled = await compile(job.source);
    post({ type: 'ended', ended: compiled.ok ? { ok: true, value: null } : compiled });
  }

  return (message) => {
    if (message.type === 'reply') return currentRun?.deliver(message.id, message.json);
    runJob(message).catch((error: unknown) => {
      post({
        type: 'ended',
        ended: failed('error', `The sandbox could not start: ${String(error)}`),
      });
    });
  };
}

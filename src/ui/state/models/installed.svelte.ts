import { SvelteMap } from 'svelte/reactivity';
import type { ModelFailure } from '../../../agent';
import { errorMessage, type Result } from '../../../formats/result';
import { listModels } from '../../../models/ollama/list-models';
import {
  pullModel,
  removeModel,
  setLoaded,
  type PullProgress,
} from '../../../models/ollama/manage';
import { toModelFailure } from '../../../models/server/failure';
import type { ModelInfo } from '../../../models/server/model-info';
import type { Server } from '../../../models/server/server';
import type { Services } from '../app';

const TIMEOUT_MS = 8000;

export interface ModelJob {
  kind: 'add' | 'pull' | 'load' | 'unload' | 'delete';
  progress?: PullProgress;
  /** Once it has failed. */
  error?: string;
  cancel: () => void;
}

function describeFailure({ kind, message, detail }: ModelFailure): string {
  if (kind === 'incomplete') return 'The connection broke. Another try goes on from there.';
  if (detail?.includes('manifest: file does not exist'))
    return 'No model has that name. Check its spelling and its tag.';
  return kind === 'refused' ? (detail ?? message) : message;
}

/** The server's models, and what is being done to them. That goes on when the screen is left. */
export class InstalledModels {
  list = $state.raw<Result<ModelInfo[]>>();
  /** By the model's name. */
  readonly jobs = new SvelteMap<string, ModelJob>();
  readonly #services: Services;

  constructor(services: Services) {
    this.#services = services;
  }

  async reload(): Promise<void> {
    const { connection } = this.#services;
    if (connection.pendingHost) return;
    this.list = await listModels(connection.server, AbortSignal.timeout(TIMEOUT_MS)).then(
      (value) => ({ ok: true, value }),
      (error: unknown) => ({ ok: false, message: errorMessage(error) }),
    );
  }

  async pull(name: string): Promise<void> {
    const pulled = await this.#run(name, 'pull', (server, signal, job) =>
      pullModel(server, name, signal, (progress) => this.jobs.set(name, { ...job, progress })),
    );
    if (pulled) this.#services.notices.show({ text: `${name} is installed.` });
  }

  setLoaded(model: ModelInfo, loaded: boolean): Promise<boolean> {
    return this.#run(model.name, loaded ? 'load' : 'unload', (server, signal) =>
      setLoaded(server, model, loaded, signal),
    );
  }

  remove(name: string): Promise<boolean> {
    return this.#run(name, 'delete', (server, signal) => removeModel(server, name, signal));
  }

  /** Gives whether it was carried out. */
  async #run(
    name: string,
    kind: ModelJob['kind'],
    work: (server: Server, signal: AbortSignal, job: ModelJob) => Promise<unknown>,
  ): Promise<boolean> {
    const { connection, telemetry } = this.#services;
    const under = this.jobs.get(name);
    if (connection.pendingHost || (under && !under.error)) return false;
    const controller = new AbortController();
    const job = { kind, cancel: () => controller.abort() };
    this.jobs.set(name, job);
    try {
      await work(connection.server, controller.signal, job);
    } catch (error) {
      const words = describeFailure(toModelFailure(error, name, !!this.jobs.get(name)?.progress));
      if (controller.signal.aborted) this.jobs.delete(name);
      else this.jobs.set(name, { ...job, error: words, cancel: () => this.jobs.delete(name) });
      return false;
    }
    await Promise.all([this.reload(), connection.check(), (await telemetry()).server.poll()]);
    return this.jobs.delete(name);
  }
}

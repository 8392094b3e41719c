import { SvelteMap } from 'svelte/reactivity';
import type { ModelFailure } from '../../../agent';
import { errorMessage, type Result } from '../../../formats/result';
import { listModels } from '../../../models/ollama/list-models';
import { pullModel, removeModel, setLoaded } from '../../../models/ollama/manage';
import { toModelFailure } from '../../../models/server/failure';
import type { ModelInfo } from '../../../models/server/model-info';
import type { Server } from '../../../models/server/server';
import type { ConnectionState } from '../connection/connection.svelte';
import type { Notices } from '../notices/notices.svelte';
import type { Telemetry } from '../telemetry/telemetry.svelte';
import type { ModelJob } from './job';

const TIMEOUT_MS = 8000;

function describeFailure({ kind, message, detail }: ModelFailure): string {
  if (kind === 'incomplete')
    return 'The connection broke. Try again, and the download continues where it stopped.';
  if (detail?.includes('manifest: file does not exist'))
    return 'No model has that name. Check its spelling and its tag.';
  return kind === 'refused' ? (detail ?? message) : message;
}

interface InstalledModelsDependencies {
  connection: ConnectionState;
  notices: Notices;
  telemetry: () => Promise<Telemetry>;
}

/**
 * The models on the main server, and the jobs that change them. A job continues when the user
 * leaves the screen.
 */
export class InstalledModels {
  #list = $state.raw<Result<ModelInfo[]>>();
  readonly #jobs = new SvelteMap<string, ModelJob>();
  readonly #deps: InstalledModelsDependencies;

  constructor(deps: InstalledModelsDependencies) {
    this.#deps = deps;
  }

  get list(): Result<ModelInfo[]> | undefined {
    return this.#list;
  }

  /** The running and failed jobs, by model name. */
  get jobs(): ReadonlyMap<string, ModelJob> {
    return this.#jobs;
  }

  async reload(): Promise<void> {
    const { connection } = this.#deps;
    if (connection.pendingHost) return;
    this.#list = await listModels(connection.server, AbortSignal.timeout(TIMEOUT_MS)).then(
      (value) => ({ ok: true, value }),
      (error: unknown) => ({ ok: false, message: errorMessage(error) }),
    );
  }

  async pull(name: string): Promise<void> {
    const pulled = await this.#run(name, 'pull', (server, signal, job) =>
      pullModel(server, name, signal, (progress) => this.#jobs.set(name, { ...job, progress })),
    );
    if (pulled) this.#deps.notices.show({ text: `${name} is installed.` });
  }

  setLoaded(model: ModelInfo, loaded: boolean): Promise<boolean> {
    return this.#run(model.name, loaded ? 'load' : 'unload', (server, signal) =>
      setLoaded(server, model, loaded, signal),
    );
  }

  remove(name: string): Promise<boolean> {
    return this.#run(name, 'delete', (server, signal) => removeModel(server, name, signal));
  }

  /** Runs an action as a job, and returns whether the action succeeded. */
  async #run(
    name: string,
    kind: ModelJob['kind'],
    action: (server: Server, signal: AbortSignal, job: ModelJob) => Promise<unknown>,
  ): Promise<boolean> {
    const { connection, telemetry } = this.#deps;
    const previous = this.#jobs.get(name);
    if (connection.pendingHost || (previous && !previous.error)) return false;
    const controller = new AbortController();
    const job = { kind, cancel: () => controller.abort() };
    this.#jobs.set(name, job);
    try {
      await action(connection.server, controller.signal, job);
    } catch (error) {
      const message = describeFailure(
        toModelFailure(error, name, !!this.#jobs.get(name)?.progress),
      );
      if (controller.signal.aborted) this.#jobs.delete(name);
      else this.#jobs.set(name, { ...job, error: message, cancel: () => this.#jobs.delete(name) });
      return false;
    }
    await Promise.all([this.reload(), connection.check(), (await telemetry()).server.poll()]);
    return this.#jobs.delete(name);
  }
}

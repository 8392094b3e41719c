import { SvelteMap } from 'svelte/reactivity';
import type { Model } from '../../../agent';
import type { ExchangeListener } from '../../../models/server/exchange';
import type { ModelInfo } from '../../../models/server/model-info';
import { downloadGguf, readFileName } from '../../../models/tab/download';
import type { TabEngine } from '../../../models/tab/engine';
import type { GgufInfo } from '../../../models/tab/gguf';
import { toModelInfo } from '../../../models/tab/info';
import type { Store } from '../../../store/store';
import type { ConnectionState } from '../connection/connection.svelte';
import { once } from '../loading/once';
import { describeSaveError, type Notices } from '../notices/notices.svelte';
import type { PreferencesState } from '../preferences/preferences.svelte';
import type { ModelJob } from './job';
import { readGgufInWorker } from './read-gguf';

const MODEL_FILE = { noun: 'model file', shape: (value: unknown) => value instanceof Blob };
const COLLECTION = 'models';

interface TabModelsDependencies {
  store: Store;
  preferences: PreferencesState;
  notices: Notices;
  connection: ConnectionState;
}

/**
 * The GGUF files stored in this browser, and the engine that runs them. The list of files is stored
 * in the preferences.
 */
export class TabModels {
  readonly #jobs = new SvelteMap<string, ModelJob>();
  readonly #deps: TabModelsDependencies;
  #startedEngine?: TabEngine;
  /**
   * Saves run one at a time, so that the clean-up of a cancelled save cannot delete a later file of
   * the same name.
   */
  #lastSave: Promise<unknown> = Promise.resolve();

  readonly #engine = once(async () => {
    const { store, connection } = this.#deps;
    const { TabEngine } = await import('../../../models/tab/engine');
    this.#startedEngine = new TabEngine(
      (name) => store.collection<Blob>(COLLECTION, MODEL_FILE).get(name),
      (progress) => connection.setTabProgress(progress),
    );
    return this.#startedEngine;
  });

  constructor(deps: TabModelsDependencies) {
    this.#deps = deps;
  }

  /** The running and failed jobs, by file name. */
  get jobs(): ReadonlyMap<string, ModelJob> {
    return this.#jobs;
  }

  async connect(info: ModelInfo, watch?: ExchangeListener): Promise<Model> {
    const [{ createTabModel }, engine] = await Promise.all([
      import('../../../models/tab/model'),
      this.#engine(),
    ]);
    return createTabModel(engine, info, watch);
  }

  /**
   * Stores a file, or downloads and stores one. On failure this returns nothing, and the job holds
   * the error.
   */
  async add(source: File | URL): Promise<ModelInfo | undefined> {
    const name = source instanceof URL ? readFileName(source) : source.name;
    if (this.#jobs.has(name) && !this.#jobs.get(name)?.error) return undefined;
    const controller = new AbortController();
    const job: ModelJob = {
      kind: 'add',
      cancel: () => {
        controller.abort();
        this.#jobs.delete(name);
      },
    };
    this.#jobs.set(name, job);
    try {
      const onProgress = (bytes: number, totalBytes = 0): unknown =>
        controller.signal.aborted ||
        this.#jobs.set(name, { ...job, progress: { status: 'downloading', bytes, totalBytes } });
      const file =
        source instanceof URL ? await downloadGguf(source, controller.signal, onProgress) : source;
      const read = await readGgufInWorker(name, file);
      if (!read.ok) throw new Error(read.message);
      const saving = this.#lastSave.then(() => this.#save(read.value, file, controller.signal));
      this.#lastSave = saving.catch(() => undefined);
      await saving;
      if (controller.signal.aborted) return undefined;
      this.#jobs.delete(name);
      return toModelInfo(read.value);
    } catch (error) {
      if (!controller.signal.aborted)
        this.#jobs.set(name, { ...job, error: describeSaveError(error) });
      return undefined;
    }
  }

  async remove(name: string): Promise<void> {
    const { store, notices } = this.#deps;
    if (await notices.saving(store.writeBatch([[COLLECTION, name]]))) await this.#updateList(name);
    await this.#startedEngine?.release(name);
  }

  async #save(gguf: GgufInfo, file: Blob, signal: AbortSignal): Promise<void> {
    const { store, preferences } = this.#deps;
    const existing = preferences.values.tabModels?.find(({ name }) => name === gguf.name);
    if (existing && existing.bytes !== gguf.bytes)
      throw new Error(
        'Another model in this browser has that name. Remove it first, or rename the file.',
      );
    signal.throwIfAborted();
    await store.writeBatch([[COLLECTION, gguf.name, file]]);
    // Two fine-tunes of a model have the same size, so the engine may still hold the file that was
    // replaced.
    void this.#startedEngine?.release(gguf.name);
    if (signal.aborted && !existing) return this.remove(gguf.name);
    if ((await this.#updateList(gguf.name, gguf)) || existing) return;
    // A file that is missing from the list could never be removed by the user.
    await this.remove(gguf.name);
    throw new Error('The list of models could not be saved.');
  }

  /** Replaces a file's entry in the list, or removes the entry if no `gguf` is given. */
  #updateList(name: string, gguf?: GgufInfo): Promise<boolean> {
    const { preferences } = this.#deps;
    const others = preferences.values.tabModels?.filter((other) => other.name !== name) ?? [];
    return preferences.set({ tabModels: gguf ? [...others, gguf] : others });
  }
}

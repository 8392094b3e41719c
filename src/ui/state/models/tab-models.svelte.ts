import { SvelteMap } from 'svelte/reactivity';
import type { Model } from '../../../agent';
import type { ExchangeListener } from '../../../models/server/exchange';
import type { ModelInfo } from '../../../models/server/model-info';
import { downloadGguf, readFileName } from '../../../models/tab/download';
import type { TabEngine } from '../../../models/tab/engine';
import { readGguf, type GgufInfo } from '../../../models/tab/gguf';
import { toModelInfo } from '../../../models/tab/info';
import type { Services } from '../app';
import { once } from '../loading/once';
import { describeSaveError } from '../notices/notices.svelte';
import type { ModelJob } from './installed.svelte';

const COLLECTION = 'models';

/** The GGUF files that this browser keeps, and the engine that runs them. Their list is among the preferences. */
export class TabModels {
  /** By the file's name. */
  readonly jobs = new SvelteMap<string, ModelJob>();
  readonly #services: Services;
  #startedEngine?: TabEngine;
  /** A cancelled write clears up after itself, which must not take the next file of its name. */
  #lastSave: Promise<unknown> = Promise.resolve();

  readonly #engine = once(async () => {
    const { store, connection } = this.#services;
    const { TabEngine } = await import('../../../models/tab/engine');
    return (this.#startedEngine = new TabEngine(
      (name) => store.collection<Blob>(COLLECTION).get(name),
      (stage) => (connection.tabStage = stage),
    ));
  });

  constructor(services: Services) {
    this.#services = services;
  }

  async connect(info: ModelInfo, watch?: ExchangeListener): Promise<Model> {
    const [{ createTabModel }, engine] = await Promise.all([
      import('../../../models/tab/model'),
      this.#engine(),
    ]);
    return createTabModel(engine, info, watch);
  }

  /** Keeps a file, or what is at an address. It gives nothing if that fails, which its job then says. */
  async add(source: File | URL): Promise<ModelInfo | undefined> {
    const name = source instanceof URL ? readFileName(source) : source.name;
    if (this.jobs.has(name) && !this.jobs.get(name)?.error) return undefined;
    const stop = new AbortController();
    const job: ModelJob = { kind: 'add', cancel: () => (stop.abort(), this.jobs.delete(name)) };
    this.jobs.set(name, job);
    try {
      const onProgress = (bytes: number, totalBytes = 0): unknown =>
        stop.signal.aborted ||
        this.jobs.set(name, { ...job, progress: { status: 'downloading', bytes, totalBytes } });
      const file =
        source instanceof URL ? await downloadGguf(source, stop.signal, onProgress) : source;
      const read = await readGguf(name, file);
      if (!read.ok) throw new Error(read.message);
      const kept = this.#lastSave.then(() => this.#save(read.value, file, stop.signal));
      this.#lastSave = kept.catch(() => undefined);
      await kept;
      if (stop.signal.aborted) return undefined;
      this.jobs.delete(name);
      return toModelInfo(read.value);
    } catch (error) {
      if (!stop.signal.aborted) this.jobs.set(name, { ...job, error: describeSaveError(error) });
      return undefined;
    }
  }

  async remove(name: string): Promise<void> {
    const { store, notices } = this.#services;
    if (await notices.saving(store.writeBatch([[COLLECTION, name]]))) await this.#updateList(name);
    await this.#startedEngine?.release(name);
  }

  async #save(gguf: GgufInfo, file: Blob, signal: AbortSignal): Promise<void> {
    const { store, preferences } = this.#services;
    const namesake = preferences.values.tabModels?.find(({ name }) => name === gguf.name);
    if (namesake && namesake.bytes !== gguf.bytes)
      throw new Error('Another model has that name here. Remove it first, or rename the file.');
    signal.throwIfAborted();
    await store.writeBatch([[COLLECTION, gguf.name, file]]);
    // Two tunings of one model have the same size, and the engine may hold the other.
    void this.#startedEngine?.release(gguf.name);
    if (signal.aborted && !namesake) return this.remove(gguf.name);
    if ((await this.#updateList(gguf.name, gguf)) || namesake) return;
    // A file that is not on the list could never be removed.
    await this.remove(gguf.name);
    throw new Error('The list of models could not be saved.');
  }

  #updateList(name: string, gguf?: GgufInfo): Promise<boolean> {
    const { preferences } = this.#services;
    const others = preferences.values.tabModels?.filter((other) => other.name !== name) ?? [];
    return preferences.set({ tabModels: gguf ? [...others, gguf] : others });
  }
}

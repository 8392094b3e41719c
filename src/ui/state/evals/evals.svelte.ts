import { SvelteMap } from 'svelte/reactivity';
import { newId } from '../../../agent';
import {
  appendCase,
  readDataset,
  writeDataset,
  type Dataset,
  type RawCase,
} from '../../../evals/dataset';
import { readEvalFiles } from '../../../evals/files';
import type { LoadReport } from '../../../evals/load/report';
import {
  CONCURRENCY,
  listRemainingSlots,
  slotKey,
  TIMEOUT_S,
  type EvalRun,
  type EvalTrial,
} from '../../../evals/run';
import { planRun, runTrials } from '../../../evals/runner';
import { buildColumns } from '../../../evals/variant';
import { errorMessage } from '../../../formats/result';
import { withTurnLock } from '../../../store/turn-lock';
import { buildLibrary } from '../../../workbench/library/library';
import type { Services } from '../app';
import { describeSaveError } from '../notices/notices.svelte';
import { EvalArchive, type DatasetRunOptions, type StoredDataset } from './archive';
import { createEvalRuntime } from './eval-runtime';

const sortNewestFirst = <T extends { startedAt: number }>(all: T[]): T[] =>
  all.sort((a, b) => b.startedAt - a.startedAt);

function parseDataset(text: string): Dataset {
  const read = readDataset(text);
  if (!read.ok) throw new Error(read.message);
  return read.value;
}

/** Datasets, runs and load tests. A run goes on while another screen is shown. */
export class Evals {
  datasets = $state.raw<StoredDataset[]>([]);
  runs = $state.raw<EvalRun[]>([]);
  loads = $state.raw<LoadReport[]>([]);
  /** Those of the runs that have been looked at, by the run's id. */
  readonly trials = new SvelteMap<string, EvalTrial[]>();
  readonly running = new SvelteMap<string, AbortController>();
  readonly archive: EvalArchive;
  readonly #services: Services;
  #pendingSaves = 0;

  private constructor(services: Services) {
    this.#services = services;
    this.archive = new EvalArchive(services.store);
  }

  static async open(services: Services): Promise<Evals> {
    const evals = new Evals(services);
    await evals.reload();
    return evals;
  }

  async reload(): Promise<void> {
    const { archive } = this;
    const [datasets, runs, loads] = await Promise.all([
      archive.datasets.all(),
      archive.runs.all(),
      archive.loads.all(),
    ]);
    // What was read may be older than what is being typed.
    if (this.#pendingSaves === 0) this.datasets = datasets;
    [this.runs, this.loads] = [sortNewestFirst(runs), sortNewestFirst(loads)];
    await Promise.all([...this.trials.keys()].map((id) => this.loadTrials(id)));
  }

  async loadTrials(run: string): Promise<EvalTrial[]> {
    const trials = await this.archive.trials(run);
    if (!this.running.has(run) || !this.trials.has(run)) this.trials.set(run, trials);
    return trials;
  }

  async save(dataset: StoredDataset): Promise<boolean> {
    const at = this.datasets.findIndex(({ id }) => id === dataset.id);
    this.datasets = at < 0 ? [...this.datasets, dataset] : this.datasets.with(at, dataset);
    this.#pendingSaves++;
    return this.#services.notices
      .saving(this.archive.saveDataset(dataset))
      .finally(() => this.#pendingSaves--);
  }

  /** To the dataset with that id, or else to a new one with those wishes. Gives the dataset, or throws why not. */
  async addCase(
    id: string,
    added: RawCase & { name: string },
    wishes?: DatasetRunOptions,
  ): Promise<StoredDataset> {
    const name = 'From my chats';
    const before = (await this.archive.datasets.get(id)) ?? {
      id: newId(),
      name,
      text: writeDataset(name, []),
      wishes,
    };
    const text = appendCase(before.text, added);
    if (!text.ok) throw new Error(`Mend ${before.name} first: ${text.message}`);
    const after = { ...before, text: text.value };
    await this.archive.saveDataset(after);
    await this.reload();
    return after;
  }

  /** Gives why files were left out. */
  async import(files: File[]): Promise<string[]> {
    try {
      const { errors, ...holdings } = await readEvalFiles(files);
      const [id] = await this.archive.add(holdings);
      await this.reload();
      if (id) this.#services.router.go({ screen: 'evals', id });
      return id || errors.length > 0 ? errors : ['There is no dataset and no report in it.'];
    } catch (error) {
      return [`Nothing was imported. ${describeSaveError(error)}`];
    }
  }

  async remove(id: string, name: string): Promise<void> {
    const { notices, router } = this.#services;
    const remove = async (): Promise<void> => {
      const restore = await this.archive.remove(id);
      await this.reload();
      router.go({ screen: 'evals' });
      const run = (): unknown => notices.saving(restore().then(() => this.reload()));
      notices.show({ text: `Deleted ${name}.`, action: { label: 'Undo', run } });
    };
    this.running.get(id)?.abort();
    await withTurnLock(id, () => notices.saving(remove()));
  }

  /** It throws why the run cannot start. */
  async start(
    { name, text }: StoredDataset,
    { models, variants, repeats = 1, concurrency, judge, approve }: DatasetRunOptions,
  ): Promise<void> {
    const library = buildLibrary((kind) =>
      this.#services.library[kind].map((entry) => ({ ...entry, versions: undefined })),
    );
    const venue = await createEvalRuntime(this.#services, library);
    const columns = buildColumns(models.length > 0 ? models : [undefined], variants);
    const run = planRun(venue, parseDataset(text), { dataset: name, columns, repeats, judge });
    await this.archive.begin(run, { text, library, concurrency, approve });
    this.runs = [run, ...this.runs];
    void this.resume(run);
    this.#services.router.go({ screen: 'evals', id: run.id });
  }

  /** Runs what is left, with the cases, tools and policies that the run started with. */
  async resume(run: EvalRun): Promise<void> {
    const stop = new AbortController();
    const { notices } = this.#services;
    this.running.set(run.id, stop);
    try {
      await withTurnLock(run.id, () => this.#runRest(run, stop.signal), stop.signal);
      notices.announce(
        `The run of ${run.dataset} ${stop.signal.aborted ? 'was cancelled' : 'has ended'}.`,
      );
    } catch (error) {
      notices.show({
        tone: 'bad',
        text: `The run of ${run.dataset} could not go on. ${errorMessage(error)}`,
      });
    }
    this.running.delete(run.id);
  }

  async #runRest(run: EvalRun, signal: AbortSignal): Promise<void> {
    const snapshot = await this.archive.snapshots.get(run.id);
    if (!snapshot) throw new Error('It was started elsewhere, and can only be resumed there.');
    const trials = await this.archive.trials(run.id);
    this.trials.set(run.id, trials);
    const venue = await createEvalRuntime(this.#services, snapshot.library, snapshot.approve);
    await runTrials(venue, parseDataset(snapshot.text), run, listRemainingSlots(run, trials), {
      signal,
      concurrency: snapshot.concurrency ?? CONCURRENCY.default,
      timeoutMs: TIMEOUT_S.default * 1000,
      onTrial: async (trial, transcript) => {
        await this.archive.saveTrial(run.id, { ...trial, transcript });
        const others =
          this.trials.get(run.id)?.filter((other) => slotKey(other) !== slotKey(trial)) ?? [];
        this.trials.set(run.id, [...others, trial]);
      },
    });
  }
}

import { SvelteMap } from 'svelte/reactivity';
import { newId } from '../../../agent';
import { EvalArchive, type DatasetRunOptions, type StoredDataset } from '../../../evals/archive';
import { appendCase, readDataset, writeDataset, type Dataset } from '../../../evals/dataset';
import { readEvalFiles } from '../../../evals/files';
import type { RawCase } from '../../../evals/inputs/raw-case';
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
import { createEvalStorage } from '../../../store/eval-storage';
import { withTurnLock } from '../../../store/turn-lock';
import { buildLibrary } from '../../../workbench/library/library';
import type { Router } from '../navigation/router.svelte';
import { describeSaveError } from '../notices/notices.svelte';
import type { RuntimeDependencies } from '../runtime/page-runtime';
import { createEvalRuntime } from './eval-runtime';

const sortNewestFirst = <T extends { startedAt: number }>(all: T[]): T[] =>
  all.sort((a, b) => b.startedAt - a.startedAt);

function parseDataset(text: string): Dataset {
  const read = readDataset(text);
  if (!read.ok) throw new Error(read.message);
  return read.value;
}

interface EvalsDependencies extends RuntimeDependencies {
  router: Router;
}

/** The datasets, runs and load tests. A run continues while another screen is shown. */
export class Evals {
  #datasets = $state.raw<StoredDataset[]>([]);
  #runs = $state.raw<EvalRun[]>([]);
  #loads = $state.raw<LoadReport[]>([]);
  readonly #trials = new SvelteMap<string, EvalTrial[]>();
  readonly #running = new SvelteMap<string, AbortController>();
  readonly archive: EvalArchive;
  readonly #deps: EvalsDependencies;
  #pendingSaves = 0;

  private constructor(deps: EvalsDependencies) {
    this.#deps = deps;
    this.archive = new EvalArchive(createEvalStorage(deps.store));
  }

  get datasets(): readonly StoredDataset[] {
    return this.#datasets;
  }

  get runs(): readonly EvalRun[] {
    return this.#runs;
  }

  get loads(): readonly LoadReport[] {
    return this.#loads;
  }

  /** The trials of each run that has been viewed, by run id. */
  get trials(): ReadonlyMap<string, EvalTrial[]> {
    return this.#trials;
  }

  static async open(deps: EvalsDependencies): Promise<Evals> {
    const evals = new Evals(deps);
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
    // The stored datasets may be older than the one that the user is typing.
    if (this.#pendingSaves === 0) this.#datasets = datasets;
    this.#runs = sortNewestFirst(runs);
    this.#loads = sortNewestFirst(loads);
    await Promise.all([...this.#trials.keys()].map((id) => this.loadTrials(id)));
  }

  async loadTrials(run: string): Promise<EvalTrial[]> {
    const trials = await this.archive.trials(run);
    if (!this.#running.has(run) || !this.#trials.has(run)) this.#trials.set(run, trials);
    return trials;
  }

  async save(dataset: StoredDataset): Promise<boolean> {
    const index = this.#datasets.findIndex(({ id }) => id === dataset.id);
    this.#datasets = index < 0 ? [...this.#datasets, dataset] : this.#datasets.with(index, dataset);
    this.#pendingSaves++;
    return this.#deps.notices
      .saving(this.archive.saveDataset(dataset))
      .finally(() => this.#pendingSaves--);
  }

  /**
   * Adds a case to the dataset with this id or, if there is none, to a new dataset with
   * `runOptions`. Returns the dataset, and throws if the case cannot be added.
   */
  async addCase(
    id: string,
    added: RawCase & { name: string },
    runOptions?: DatasetRunOptions,
  ): Promise<StoredDataset> {
    const name = 'From my chats';
    const before = (await this.archive.datasets.get(id)) ?? {
      id: newId(),
      name,
      text: writeDataset(name, []),
      wishes: runOptions,
    };
    const text = appendCase(before.text, added);
    if (!text.ok) throw new Error(`Fix ${before.name} first: ${text.message}`);
    const after = { ...before, text: text.value };
    await this.archive.saveDataset(after);
    await this.reload();
    return after;
  }

  /** Adds the example tasks as datasets, and opens the first. */
  async addTaskSuite(): Promise<void> {
    const datasets = (await import('../../../evals/task-suite')).createTaskSuite();
    for (const dataset of datasets) await this.save(dataset);
    this.#deps.router.go({ screen: 'evals', id: datasets[0]?.id });
  }

  /** Imports datasets and reports, and returns an error for each file that was left out. */
  async import(files: File[]): Promise<string[]> {
    try {
      const { errors, ...contents } = await readEvalFiles(files);
      const [id] = await this.archive.add(contents);
      await this.reload();
      if (id) this.#deps.router.go({ screen: 'evals', id });
      return id || errors.length > 0 ? errors : ['The files hold no dataset and no report.'];
    } catch (error) {
      return [`Nothing was imported. ${describeSaveError(error)}`];
    }
  }

  async remove(id: string, name: string): Promise<void> {
    const { notices, router } = this.#deps;
    const remove = async (): Promise<void> => {
      const restore = await this.archive.remove(id);
      await this.reload();
      router.go({ screen: 'evals' });
      const run = (): unknown => notices.saving(restore().then(() => this.reload()));
      notices.show({ text: `Deleted ${name}.`, action: { label: 'Undo', run } });
    };
    this.#running.get(id)?.abort();
    await withTurnLock(id, () => notices.saving(remove()));
  }

  /** Starts a run of a dataset. Throws if the run cannot start. */
  async start(
    { name, text, tools }: StoredDataset,
    { models, variants, repeats = 1, concurrency, judge, approve }: DatasetRunOptions,
  ): Promise<void> {
    const library = buildLibrary((kind) => {
      if (!tools)
        return this.#deps.library[kind].map((entry) => ({ ...entry, versions: undefined }));
      const definitions = kind === 'tools' ? tools : [];
      return definitions.map((definition, order) => ({
        key: newId(),
        enabled: true,
        order,
        definition,
      }));
    });
    const runtime = await createEvalRuntime(this.#deps, library);
    const columns = buildColumns(models.length > 0 ? models : [undefined], variants);
    const run = planRun(runtime, parseDataset(text), { dataset: name, columns, repeats, judge });
    await this.archive.begin(run, { text, library, concurrency, approve });
    this.#runs = [run, ...this.#runs];
    void this.resume(run);
    this.#deps.router.go({ screen: 'evals', id: run.id });
  }

  /** Runs the remaining trials, with the cases, tools and policies that the run started with. */
  async resume(run: EvalRun): Promise<void> {
    const controller = new AbortController();
    const { notices } = this.#deps;
    this.#running.set(run.id, controller);
    try {
      await withTurnLock(
        run.id,
        () => this.#runRemainingTrials(run, controller.signal),
        controller.signal,
      );
      notices.announce(
        `The run of ${run.dataset} ${controller.signal.aborted ? 'was cancelled' : 'has ended'}.`,
      );
    } catch (error) {
      notices.show({
        tone: 'bad',
        text: `The run of ${run.dataset} could not continue. ${errorMessage(error)}`,
      });
    }
    this.#running.delete(run.id);
  }

  isRunning(runId: string): boolean {
    return this.#running.has(runId);
  }

  cancel(runId: string): void {
    this.#running.get(runId)?.abort();
  }

  async #runRemainingTrials(run: EvalRun, signal: AbortSignal): Promise<void> {
    const snapshot = await this.archive.snapshots.get(run.id);
    if (!snapshot) throw new Error('The run was started elsewhere, and can only be resumed there.');
    const trials = await this.archive.trials(run.id);
    this.#trials.set(run.id, trials);
    const runtime = await createEvalRuntime(this.#deps, snapshot.library, snapshot.approve);
    await runTrials(runtime, parseDataset(snapshot.text), run, listRemainingSlots(run, trials), {
      signal,
      concurrency: snapshot.concurrency ?? CONCURRENCY.default,
      timeoutMs: TIMEOUT_S.default * 1000,
      onTrial: async (trial, transcript) => {
        await this.archive.saveTrial(run.id, { ...trial, transcript });
        const others =
          this.#trials.get(run.id)?.filter((other) => slotKey(other) !== slotKey(trial)) ?? [];
        this.#trials.set(run.id, [...others, trial]);
      },
    });
  }
}

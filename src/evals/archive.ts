import { newId } from '../agent';
import type { Tool } from '../tools/tool';
import type { Library } from '../workbench/library/library';
import type { DatasetSource, EvalFiles } from './files';
import type { LoadReport } from './load/report';
import { slotKey, type EvalRun, type EvalTrial, type Transcript, type TrialSlot } from './run';
import type { EvalResults, TrialWithTranscript } from './run-file';
import type { Variant } from './variant';

type RecordKind = 'datasets' | 'runs' | 'loads' | 'snapshots' | 'trials' | 'transcripts';

interface Records<T> {
  all(): Promise<T[]>;
  get(id: string): Promise<T | undefined>;
}

/** Puts a record. Without a value the record is deleted, and without an id the whole collection is. */
type Write = [collection: string, id?: string, value?: unknown];

/** The key-value store under an archive. */
export interface ArchiveStorage {
  /** With `kind`, damaged records are repaired or left out. Without it, records are read as they are. */
  collection<T>(name: string, kind?: RecordKind): Records<T>;
  /** Applies all of the writes or none. */
  writeBatch(writes: readonly Write[]): Promise<void>;
}

/** How a dataset is run. */
export interface DatasetRunOptions {
  models: string[];
  variants: Variant[];
  repeats?: number;
  concurrency?: number;
  judge?: string;
  /** The policies whose questions are approved in a run. */
  approve?: string[];
}

/** A dataset as the page stores it. The text is kept as typed, even when it is invalid. */
export interface StoredDataset extends DatasetSource {
  id: string;
  /** The dataset's run options. The key is stored, and so keeps this name. */
  wishes?: DatasetRunOptions;
  /** The example tasks bring their own tools, which a run uses in place of the library. */
  tools?: Tool[];
}

/** The dataset, library and options that a run started with, so that it resumes with the same ones. */
export interface RunSnapshot extends Pick<DatasetRunOptions, 'concurrency' | 'approve'> {
  text: string;
  library: Library;
}

const buildTrialWrites = (run: string, { transcript, ...trial }: TrialWithTranscript): Write[] => [
  [`trials ${run}`, slotKey(trial), trial],
  [`transcripts ${run}`, slotKey(trial), transcript],
];

/**
 * Stores datasets, runs and load tests. Transcripts are stored apart from their trials, so that a
 * run's results open without them.
 */
export class EvalArchive {
  readonly datasets: Records<StoredDataset>;
  readonly runs: Records<EvalRun>;
  readonly loads: Records<LoadReport>;
  readonly snapshots: Records<RunSnapshot>;
  readonly #storage: ArchiveStorage;

  constructor(storage: ArchiveStorage) {
    this.#storage = storage;
    this.datasets = storage.collection('datasets', 'datasets');
    this.runs = storage.collection('runs', 'runs');
    this.loads = storage.collection('loads', 'loads');
    this.snapshots = storage.collection('snapshots', 'snapshots');
  }

  trials(run: string): Promise<EvalTrial[]> {
    return this.#storage.collection<EvalTrial>(`trials ${run}`, 'trials').all();
  }

  transcript(run: string, slot: TrialSlot): Promise<Transcript | undefined> {
    return this.#storage
      .collection<Transcript>(`transcripts ${run}`, 'transcripts')
      .get(slotKey(slot));
  }

  async results(run: EvalRun): Promise<EvalResults> {
    const withTranscript = async (trial: EvalTrial): Promise<TrialWithTranscript> => ({
      ...trial,
      transcript: await this.transcript(run.id, trial),
    });
    return { run, trials: await Promise.all((await this.trials(run.id)).map(withTranscript)) };
  }

  saveDataset(dataset: StoredDataset): Promise<void> {
    return this.#storage.writeBatch([['datasets', dataset.id, dataset]]);
  }

  begin(run: EvalRun, snapshot: RunSnapshot): Promise<void> {
    return this.#storage.writeBatch([
      ['runs', run.id, run],
      ['snapshots', run.id, snapshot],
    ]);
  }

  saveTrial(run: string, trial: TrialWithTranscript): Promise<void> {
    return this.#storage.writeBatch(buildTrialWrites(run, trial));
  }

  /**
   * Adds everything in one transaction, and replaces nothing. Returns the id of each item, whether
   * it is new or was already stored.
   */
  async add({ datasets, results, loads }: Omit<EvalFiles, 'errors' | 'notes'>): Promise<string[]> {
    const [storedDatasets, storedRuns, storedLoads] = await Promise.all([
      this.datasets.all(),
      this.runs.all(),
      this.loads.all(),
    ]);
    const withIds = datasets.map(
      (dataset) =>
        storedDatasets.find(({ text }) => text === dataset.text) ?? { ...dataset, id: newId() },
    );
    const taken = new Set([...storedDatasets, ...storedRuns, ...storedLoads].map(({ id }) => id));
    const isNew = ({ id }: { id: string }): boolean => !taken.has(id);
    await this.#storage.writeBatch([
      ...withIds.filter(isNew).map((dataset): Write => ['datasets', dataset.id, dataset]),
      ...loads.filter(isNew).map((load): Write => ['loads', load.id, load]),
      ...results
        .filter(({ run }) => isNew(run))
        .flatMap(({ run, trials }): Write[] => [
          ['runs', run.id, run],
          ...trials.flatMap((trial) => buildTrialWrites(run.id, trial)),
        ]),
    ]);
    return [...withIds, ...results.map(({ run }) => run), ...loads].map(({ id }) => id);
  }

  /** Removes a dataset, a run or a load test. Returns a function that restores it. */
  async remove(id: string): Promise<() => Promise<void>> {
    const names = ['datasets', 'runs', 'loads', 'snapshots'];
    const records = await Promise.all(
      names.map(async (name): Promise<Write> => [
        name,
        id,
        await this.#storage.collection(name).get(id),
      ]),
    );
    const run = await this.runs.get(id);
    const trials = run ? (await this.results(run)).trials : [];
    await this.#storage.writeBatch([
      ...names.map((name): Write => [name, id]),
      [`trials ${id}`],
      [`transcripts ${id}`],
    ]);
    return () =>
      this.#storage.writeBatch([
        ...records,
        ...trials.flatMap((trial) => buildTrialWrites(id, trial)),
      ]);
  }
}

import { newId } from '../../../agent';
import type { DatasetSource, EvalFiles } from '../../../evals/files';
import type { LoadReport } from '../../../evals/load/report';
import {
  slotKey,
  type EvalRun,
  type EvalTrial,
  type Transcript,
  type TrialSlot,
} from '../../../evals/run';
import type { EvalResults, TrialWithTranscript } from '../../../evals/run-file';
import type { Variant } from '../../../evals/variant';
import type { Collection, CollectionWrite } from '../../../store/collection';
import type { Store } from '../../../store/store';
import type { Library } from '../../../workbench/library/library';
import { DATASETS, LOADS, RUNS, SNAPSHOTS, TRANSCRIPTS, TRIALS } from './contents';

/** How a dataset is run. */
export interface DatasetRunOptions {
  models: string[];
  variants: Variant[];
  repeats?: number;
  concurrency?: number;
  judge?: string;
  /** The policies whose questions get a yes. */
  approve?: string[];
}

/** Its text is kept as it is typed, valid or not. */
export interface StoredDataset extends DatasetSource {
  id: string;
  wishes?: DatasetRunOptions;
}

/** What a run started with, so that it is resumed with the same. */
export interface RunSnapshot extends Pick<DatasetRunOptions, 'concurrency' | 'approve'> {
  text: string;
  library: Library;
}

const buildTrialWrites = (
  run: string,
  { transcript, ...trial }: TrialWithTranscript,
): CollectionWrite[] => [
  [`trials ${run}`, slotKey(trial), trial],
  [`transcripts ${run}`, slotKey(trial), transcript],
];

/** Where evals are in the store. Transcripts lie apart, so that a grid opens without them. */
export class EvalArchive {
  readonly datasets: Collection<StoredDataset>;
  readonly runs: Collection<EvalRun>;
  readonly loads: Collection<LoadReport>;
  readonly snapshots: Collection<RunSnapshot>;
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
    this.datasets = store.collection('datasets', DATASETS);
    this.runs = store.collection('runs', RUNS);
    this.loads = store.collection('loads', LOADS);
    this.snapshots = store.collection('snapshots', SNAPSHOTS);
  }

  trials(run: string): Promise<EvalTrial[]> {
    return this.#store.collection(`trials ${run}`, TRIALS).all();
  }

  transcript(run: string, slot: TrialSlot): Promise<Transcript | undefined> {
    return this.#store.collection(`transcripts ${run}`, TRANSCRIPTS).get(slotKey(slot));
  }

  async results(run: EvalRun): Promise<EvalResults> {
    const withTranscript = async (trial: EvalTrial): Promise<TrialWithTranscript> => ({
      ...trial,
      transcript: await this.transcript(run.id, trial),
    });
    return { run, trials: await Promise.all((await this.trials(run.id)).map(withTranscript)) };
  }

  saveDataset(dataset: StoredDataset): Promise<void> {
    return this.#store.writeBatch([['datasets', dataset.id, dataset]]);
  }

  begin(run: EvalRun, snapshot: RunSnapshot): Promise<void> {
    return this.#store.writeBatch([
      ['runs', run.id, run],
      ['snapshots', run.id, snapshot],
    ]);
  }

  saveTrial(run: string, trial: TrialWithTranscript): Promise<void> {
    return this.#store.writeBatch(buildTrialWrites(run, trial));
  }

  /** Adds all of it or none, and replaces nothing. Gives the id of each thing, whether it is new or was here. */
  async add({ datasets, results, loads }: Omit<EvalFiles, 'errors'>): Promise<string[]> {
    const [ownDatasets, ownRuns, ownLoads] = await Promise.all([
      this.datasets.all(),
      this.runs.all(),
      this.loads.all(),
    ]);
    const sheets = datasets.map(
      (sheet) => ownDatasets.find(({ text }) => text === sheet.text) ?? { ...sheet, id: newId() },
    );
    const taken = new Set([...ownDatasets, ...ownRuns, ...ownLoads].map(({ id }) => id));
    const isNew = ({ id }: { id: string }): boolean => !taken.has(id);
    await this.#store.writeBatch([
      ...sheets.filter(isNew).map((sheet): CollectionWrite => ['datasets', sheet.id, sheet]),
      ...loads.filter(isNew).map((load): CollectionWrite => ['loads', load.id, load]),
      ...results
        .filter(({ run }) => isNew(run))
        .flatMap(({ run, trials }): CollectionWrite[] => [
          ['runs', run.id, run],
          ...trials.flatMap((trial) => buildTrialWrites(run.id, trial)),
        ]),
    ]);
    return [...sheets, ...results.map(({ run }) => run), ...loads].map(({ id }) => id);
  }

  /** Removes a dataset, a run or a load test. Gives a function that brings it back. */
  async remove(id: string): Promise<() => Promise<void>> {
    const names = ['datasets', 'runs', 'loads', 'snapshots'];
    const records = await Promise.all(
      names.map(async (name): Promise<CollectionWrite> => [
        name,
        id,
        await this.#store.collection(name).get(id),
      ]),
    );
    const run = await this.runs.get(id);
    const trials = run ? (await this.results(run)).trials : [];
    await this.#store.writeBatch([
      ...names.map((name): CollectionWrite => [name, id]),
      [`trials ${id}`],
      [`transcripts ${id}`],
    ]);
    return () =>
      this.#store.writeBatch([
        ...records,
        ...trials.flatMap((trial) => buildTrialWrites(id, trial)),
      ]);
  }
}

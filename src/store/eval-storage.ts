import { UNTITLED } from '../agent';
import type { Collection, CollectionWrite } from './collection';
import { oneOf, optional, type FieldShapes } from './record-shape';
import type { CollectionSchema } from './repair';
import type { Store } from './store';
import { AGENT, MESSAGE, POLICY, SCENARIO, TOOL, TRACE } from './stored-shapes';

const VARIANT: FieldShapes = {
  ...optional('string', 'name', 'agent', 'scenario', 'system', 'calls'),
  ...optional('object', 'descriptions', 'options'),
};

/** A dataset is the user's own writing, so a damaged one is repaired rather than left out. */
const DATASETS: CollectionSchema<object> = {
  noun: 'dataset',
  shape: {
    id: 'string',
    name: 'string',
    text: 'string',
    'wishes?': { models: ['string'], variants: [VARIANT], 'approve?': ['string'] },
  },
  defaults: (id) => ({ id, name: UNTITLED, text: '' }),
};

export const RUNS: CollectionSchema<object> = {
  noun: 'eval run',
  shape: {
    id: 'string',
    dataset: 'string',
    startedAt: 'number',
    repeats: 'number',
    cases: ['string'],
    unbuilt: ['string'],
    columns: [{ ...VARIANT, name: 'string' }],
  },
};

/** A damaged trial is left out, and so is run again when its run is resumed. */
export const TRIALS: CollectionSchema<object> = {
  noun: 'trial',
  shape: {
    case: 'number',
    column: 'number',
    repeat: 'number',
    ms: 'number',
    outcome: oneOf('passed', 'failed', 'error', 'unchecked'),
    findings: [{ name: 'string' }],
  },
};

export const LOADS: CollectionSchema<object> = {
  noun: 'load report',
  shape: {
    id: 'string',
    startedAt: 'number',
    server: 'string',
    model: 'string',
    plan: { users: 'number', seconds: 'number' },
    metrics: [{ name: 'string', count: 'number', failures: 'number' }],
    timeline: [{ seconds: 'number' }],
  },
};

const TRANSCRIPTS: CollectionSchema<object> = {
  noun: 'transcript',
  // The messages of an imported transcript need not name their parents.
  shape: { messages: [{ ...MESSAGE, parent: () => true }], 'trace?': TRACE },
};

const SNAPSHOTS: CollectionSchema<object> = {
  noun: 'eval run',
  shape: {
    text: 'string',
    'concurrency?': 'number',
    'approve?': ['string'],
    library: {
      tools: [{ definition: TOOL }],
      policies: [{ definition: POLICY }],
      agents: [{ definition: AGENT }],
      scenarios: [{ definition: SCENARIO }],
    },
  },
};

const SCHEMAS = {
  datasets: DATASETS,
  runs: RUNS,
  loads: LOADS,
  snapshots: SNAPSHOTS,
  trials: TRIALS,
  transcripts: TRANSCRIPTS,
};

interface EvalStorage {
  collection<T>(name: string, kind?: keyof typeof SCHEMAS): Collection<T>;
  writeBatch(writes: readonly CollectionWrite[]): Promise<void>;
}

/** Gives the archive of `evals/` its collections, with each record checked against the shape of its kind. */
export function createEvalStorage(store: Store): EvalStorage {
  return {
    collection: <T>(name: string, kind?: keyof typeof SCHEMAS) =>
      store.collection(name, kind && SCHEMAS[kind]) as Collection<T>,
    writeBatch: (writes) => store.writeBatch(writes),
  };
}

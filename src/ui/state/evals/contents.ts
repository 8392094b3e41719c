import { UNTITLED } from '../../../agent';
import type { LoadReport } from '../../../evals/load/report';
import { OUTCOMES, type EvalRun, type EvalTrial, type Transcript } from '../../../evals/run';
import { oneOf, optional, type FieldShapes } from '../../../store/record-shape';
import type { CollectionSchema } from '../../../store/repair';
import { AGENT, MESSAGE, POLICY, SCENARIO, TOOL, TRACE } from '../../../store/stored-shapes';
import type { RunSnapshot, StoredDataset } from './archive';

const VARIANT: FieldShapes = {
  ...optional('string', 'name', 'agent', 'scenario', 'system', 'calls'),
  ...optional('object', 'descriptions', 'options'),
};

/** A dataset is the user's own writing, so what can be saved of it is. */
export const DATASETS: CollectionSchema<StoredDataset> = {
  noun: 'dataset',
  shape: {
    id: 'string',
    name: 'string',
    text: 'string',
    'wishes?': { models: ['string'], variants: [VARIANT], 'approve?': ['string'] },
  },
  defaults: (id) => ({ id, name: UNTITLED, text: '' }),
};

export const RUNS: CollectionSchema<EvalRun> = {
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

/** One that is left out is run again when its run is resumed. */
export const TRIALS: CollectionSchema<EvalTrial> = {
  noun: 'trial',
  shape: {
    case: 'number',
    column: 'number',
    repeat: 'number',
    ms: 'number',
    outcome: oneOf(...OUTCOMES),
    findings: [{ name: 'string' }],
  },
};

export const LOADS: CollectionSchema<LoadReport> = {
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

export const TRANSCRIPTS: CollectionSchema<Transcript> = {
  noun: 'transcript',
  // The messages of an imported transcript need not name their parents.
  shape: { messages: [{ ...MESSAGE, parent: () => true }], 'trace?': TRACE },
};

export const SNAPSHOTS: CollectionSchema<RunSnapshot> = {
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

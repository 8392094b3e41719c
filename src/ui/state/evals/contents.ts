import { UNTITLED } from '../../../agent';
import type { LoadReport } from '../../../evals/load/report';
import { OUTCOMES, type EvalRun, type EvalTrial } from '../../../evals/run';
import type { Contents } from '../../../store/damage';
import { oneOf, optional, type Fields } from '../../../store/outline';
import type { StoredDataset } from './archive';

const VARIANT: Fields = {
  ...optional('string', 'name', 'agent', 'scenario', 'system', 'calls'),
  ...optional('object', 'descriptions', 'options'),
};

/** A dataset is the user's own writing, so what can be saved of it is. */
export const DATASETS: Contents<StoredDataset> = {
  what: 'dataset',
  fields: {
    id: 'string',
    name: 'string',
    text: 'string',
    'wishes?': { models: ['string'], variants: [VARIANT], 'approve?': ['string'] },
  },
  spare: (id) => ({ id, name: UNTITLED, text: '' }),
};

export const RUNS: Contents<EvalRun> = {
  what: 'eval run',
  fields: {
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
export const TRIALS: Contents<EvalTrial> = {
  what: 'trial',
  fields: {
    case: 'number',
    column: 'number',
    repeat: 'number',
    ms: 'number',
    outcome: oneOf(...OUTCOMES),
    findings: [{ name: 'string' }],
  },
};

export const LOADS: Contents<LoadReport> = {
  what: 'load report',
  fields: {
    id: 'string',
    startedAt: 'number',
    server: 'string',
    model: 'string',
    plan: { users: 'number', seconds: 'number' },
    metrics: [{ name: 'string', count: 'number', failures: 'number' }],
    timeline: [{ seconds: 'number' }],
  },
};

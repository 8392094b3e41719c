import { expect, test } from 'vitest';
import { EvalArchive } from '../../../evals/archive';
import { LOAD_SCHEMA } from '../../../evals/load/report';
import { RESULTS_SCHEMA } from '../../../evals/run-file';
import { createEvalStorage, LOADS, RUNS, TRIALS } from '../../../store/eval-storage';
import { newStore } from '../../../store/store.fixture';
import { findDisagreements } from '../../../store/stored-shapes.fixture';

// The archive and its storage are on one floor and cannot import each other, so they are tested where the page joins them.

const { run, trials } = RESULTS_SCHEMA.properties;

test.each([
  [RUNS, run],
  [TRIALS, trials.items],
  [LOADS, LOAD_SCHEMA],
])('no $noun that a file may hold reads as damaged', ({ shape }, schema) => {
  expect(findDisagreements(schema, shape)).toEqual([]);
});

test('a damaged dataset keeps its text, and other damaged records are left out', async () => {
  const reported = new Set();
  const store = await newStore(undefined, (noun) => reported.add(noun));
  const trial = { case: 0, column: 0, repeat: 0, ms: 1, outcome: 'passed', findings: [] };
  await store.writeBatch([
    ['datasets', 'd', { id: 7, name: null, text: 'cases: []', wishes: { models: 7 } }],
    ['runs', 'r', { id: 'r', columns: null }],
    ['loads', 'l', 'Hay'],
    ['trials r', '0 0 0', trial],
    ['trials r', '0 1 0', { ...trial, case: 1, findings: [null] }],
  ]);
  const archive = new EvalArchive(createEvalStorage(store));
  expect(await archive.datasets.all()).toEqual([{ id: 'd', name: 'Untitled', text: 'cases: []' }]);
  expect([await archive.runs.all(), await archive.loads.all()]).toEqual([[], []]);
  expect(await archive.trials('r')).toEqual([trial]);
  expect([...reported]).toEqual(['dataset', 'eval run', 'load report', 'trial']);
});

test('a damaged transcript or snapshot is left out and reported', async () => {
  const reported = new Set();
  const store = await newStore(undefined, (noun) => reported.add(noun));
  await store.writeBatch([
    ['transcripts r', '0 0 0', { messages: [null] }],
    ['snapshots', 'r', { text: 'cases: []', library: { tools: 7 } }],
  ]);
  const archive = new EvalArchive(createEvalStorage(store));
  expect(await archive.transcript('r', { case: 0, column: 0, repeat: 0 })).toBeUndefined();
  expect(await archive.snapshots.get('r')).toBeUndefined();
  expect([...reported]).toEqual(['transcript', 'eval run']);
});

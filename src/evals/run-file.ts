import { message } from '../exchange/paddock/schema-message';
import {
  amount,
  amounts,
  bounded,
  id,
  list,
  record,
  text,
  time,
} from '../exchange/paddock/schema-parts';
import type { JsonObject } from '../formats/json';
import type { Result } from '../formats/result';
import { checkAgainstSchema } from '../formats/schema-check';
import { OUTCOMES, REPEATS, type EvalRun, type EvalTrial, type Transcript } from './run';
import { summarizeTrials } from './statistics';
import { VARIANT_FIELDS } from './variant';

export const RUN_FORMAT = 'paddock-eval';

export interface TrialWithTranscript extends EvalTrial {
  transcript?: Transcript;
}

/** A run with the trials that it has finished. */
export interface EvalResults {
  run: EvalRun;
  trials: TrialWithTranscript[];
}

const position = { type: 'integer', minimum: 0 };
const flag = { type: 'boolean' };

const span = record(['id', 'name', 'role', 'start', 'attributes'], {
  id: text,
  parent: text,
  name: text,
  role: text,
  note: text,
  start: time,
  end: time,
  attributes: { type: 'object' },
});

const trial = record(['case', 'column', 'repeat', 'outcome', 'findings', 'ms', 'simulated'], {
  case: position,
  column: position,
  repeat: position,
  error: text,
  note: text,
  simulated: flag,
  ...amounts('inputTokens', 'outputTokens'),
  ms: amount,
  outcome: { enum: OUTCOMES },
  findings: list(
    record(['name', 'value'], {
      name: text,
      reason: text,
      value: { type: ['boolean', 'number', 'string'] },
      judge: record(['model', 'simulated'], { model: text, simulated: flag }),
    }),
  ),
  transcript: record(['messages'], {
    messages: list(message),
    trace: record(['spans'], { spans: list(span) }),
  }),
});

export const RESULTS_SCHEMA = record(['run', 'trials'], {
  run: record(
    ['id', 'dataset', 'fingerprint', 'startedAt', 'cases', 'columns', 'repeats', 'unbuilt'],
    {
      id,
      dataset: text,
      fingerprint: text,
      startedAt: time,
      judge: text,
      ...bounded({ repeats: REPEATS }),
      cases: { ...list(text), uniqueItems: true },
      columns: { ...list(record(['name'], { ...VARIANT_FIELDS, model: text })), minItems: 1 },
      unbuilt: list(text),
    },
  ),
  trials: list(trial),
});

/**
 * Writes a results file. Its `summary` is for other programs: Paddock recomputes it from the
 * trials.
 */
export function writeResults({ run, trials }: EvalResults): string {
  const summary = run.columns.map(({ name }, index) => ({
    name,
    ...summarizeTrials(trials.filter(({ column }) => column === index)),
  }));
  return `${JSON.stringify({ format: RUN_FORMAT, version: 1, summary, run, trials }, null, 2)}\n`;
}

/** A span is drawn under its parent, so the parent must come first and ids must be unique. */
function hasOrderedSpans({ transcript }: TrialWithTranscript): boolean {
  const seen = new Set<string | undefined>([undefined]);
  return (transcript?.trace?.spans ?? []).every(
    ({ id, parent }) => seen.has(parent) && !seen.has(id) && seen.add(id),
  );
}

export function readResults(file: JsonObject): Result<EvalResults> {
  const read = checkAgainstSchema<EvalResults>(RESULTS_SCHEMA, file, 'The file');
  if (!read.ok) return read;
  const { run, trials } = read.value;
  const invalidIndex = trials.findIndex(
    (trial) =>
      trial.case >= run.cases.length ||
      trial.column >= run.columns.length ||
      trial.repeat >= run.repeats ||
      !hasOrderedSpans(trial),
  );
  return invalidIndex < 0
    ? { ok: true, value: { run, trials } }
    : {
        ok: false,
        message: `trials.${invalidIndex} does not match the run's cases, columns and repeats, or its spans are out of order.`,
      };
}

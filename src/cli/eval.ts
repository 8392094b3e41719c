import { junitOf } from '../evals/junit';
import {
  CONCURRENCY,
  keyOf,
  REPEATS,
  slotsLeft,
  TIMEOUT_S,
  type Run,
  type Slot,
} from '../evals/run';
import { writeResults, type Recorded, type Results } from '../evals/run-file';
import { planRun, runTrials } from '../evals/runner';
import { tallyOf } from '../evals/tally';
import { columnsOf } from '../evals/variant';
import { percent } from '../evals/wording';
import { canonicalJson } from '../formats/json';
import { readWebAddress } from '../formats/web-address';
import { command, Exit, numberFrom, orRefuse } from './command';
import { datasetAt, resultsAt, VARIANT_FLAGS, variantsFrom } from './eval-inputs';
import { reportOn } from './eval-report';
import { oneLine, printJson, printReport, tell, writerFor } from './output';
import { checking, VENUE_FLAGS, withVenue } from './venue';

function shardOf(given = '1/1'): (slot: Slot) => boolean {
  const [index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(given)?.slice(1).map(Number) ?? [];
  if (index < 1 || index > count)
    throw new Exit(2, `--shard takes i/n, from 1/n to n/n, and not ${JSON.stringify(given)}.`);
  return (slot) => slot.case % count === index - 1;
}

/** The trials of earlier files, by their place. */
function takenOver(run: Run, earlier: [string, Results][]): Map<string, Recorded> {
  const essence = ({ fingerprint, columns, repeats, judge }: Run): string =>
    canonicalJson({ fingerprint, columns, repeats, judge });
  const [stranger] = earlier.find(([, results]) => essence(results.run) !== essence(run)) ?? [];
  if (stranger)
    throw new Exit(
      2,
      `${stranger} was run with other cases, models, variants or repeats, and cannot be resumed with these.`,
    );
  return new Map(earlier.flatMap(([, { trials }]) => trials.map((trial) => [keyOf(trial), trial])));
}

/** An error is no failed assertion, but neither is it a pass. */
function shortfallsOf({ run, trials }: Results, least: number): string[] {
  return run.columns.flatMap(({ name }, index) => {
    const { passed, failed, error } = tallyOf(trials.filter(({ column }) => column === index));
    const all = passed + failed + error;
    return passed / all < least
      ? `${name}: ${passed} of ${all} passed (failed: ${failed}, errors: ${error}), and ${percent(least)} must.`
      : [];
  });
}

export const evaluate = command({
  operand: 'DATASET',
  summary: 'Puts the cases of a dataset to models and agents, and scores them',
  details:
    'DATASET is a file of Pydantic Evals, a BFCL file with possible_answer/ beside it, or a folder of BFCL files.\nEach model is run with each agent, scenario and variant. It exits with 1 if any of these passes too few.',
  flags: {
    ...VARIANT_FLAGS,
    ...VENUE_FLAGS,
    judge: { value: 'NAME', help: 'The model that judges. Else the one that answers' },
    repeats: { value: 'N', help: 'Put each case so many times' },
    concurrency: { value: 'N', help: 'Trials at once. Usually 1' },
    timeout: {
      value: 'SECONDS',
      help: `After this a trial is an error. Usually ${TIMEOUT_S.default}`,
    },
    shard: { value: 'i/n', help: 'Run only every nth case, from the ith' },
    'min-pass': {
      value: 'SHARE',
      help: 'The share of trials that must pass, from 0 to 1. Usually all',
    },
    json: { help: 'Print the results as JSON, with transcripts, in place of the table' },
    out: { value: 'FILE', help: 'Write that JSON to a file, also after Ctrl+C' },
    junit: { value: 'FILE', help: 'Write a JUnit report' },
    resume: {
      value: 'FILE',
      multiple: true,
      help: 'Take over the trials of an earlier --out, and run the rest',
    },
    compare: { value: 'FILE', help: 'Show what got better and worse since an earlier --out' },
    otlp: { value: 'URL', help: 'Send the traces, without content, to an OpenTelemetry collector' },
  },
  async run(values, name = '') {
    const { model: models = [undefined], judge, resume = [], otlp } = values;
    const least = numberFrom('--min-pass', values['min-pass'], {
      default: 1,
      min: 0,
      max: 1,
      fraction: true,
    });
    const repeats = numberFrom('--repeats', values.repeats, REPEATS);
    const concurrency = numberFrom('--concurrency', values.concurrency, CONCURRENCY);
    const timeoutMs = numberFrom('--timeout', values.timeout, TIMEOUT_S) * 1000;
    const isMine = shardOf(values.shard);
    if (otlp !== undefined) orRefuse(readWebAddress(otlp), '--otlp');
    const dataset = await datasetAt(name);
    const columns = columnsOf(models, await variantsFrom(values));
    const resumed = await Promise.all(
      resume.map(async (file): Promise<[string, Results]> => [file, await resultsAt(file)]),
    );
    const earlier = values.compare === undefined ? undefined : await resultsAt(values.compare);
    const [writeOut, writeJunit] = [await writerFor(values.out), await writerFor(values.junit)];

    const { results, wasStopped } = await withVenue(
      values,
      { named: [...columns.map(({ model }) => model), judge] },
      async (venue, signal) => {
        const run = checking(() =>
          planRun(venue, dataset, { dataset: dataset.name, columns, repeats, judge }),
        );
        const trials = takenOver(run, resumed);
        const slots = slotsLeft(run, [...trials.values()]).filter(isMine);
        let done = 0;
        await runTrials(venue, dataset, run, slots, {
          concurrency,
          timeoutMs,
          signal,
          onTrial(trial, transcript) {
            trials.set(keyOf(trial), { ...trial, transcript });
            tell(
              `[${++done}/${slots.length}] ${trial.outcome}: ${oneLine(run.cases[trial.case] ?? '')}`,
            );
          },
        });
        const inOrder = [...trials.values()].sort(
          (a, b) => a.column - b.column || a.case - b.case || a.repeat - b.repeat,
        );
        return { results: { run, trials: inOrder }, wasStopped: signal.aborted };
      },
    );

    if (values.json) printJson(writeResults(results));
    else printReport(reportOn(results, earlier));
    await writeOut(() => writeResults(results));
    await writeJunit(() => junitOf(results.run, results.trials));
    const traces = results.trials.flatMap(({ transcript }) => transcript?.trace ?? []);
    if (otlp) await (await import('./otlp')).sendTraces(otlp, traces);
    if (wasStopped)
      throw new Exit(1, `Stopped.${values.out ? ` To go on, add --resume ${values.out}` : ''}`);
    const shortfalls = shortfallsOf(results, least);
    if (shortfalls.length > 0) throw new Exit(1, shortfalls.join('\n'));
  },
});

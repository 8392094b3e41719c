import { writeJunit } from '../evals/junit';
import { formatPercent } from '../evals/report-text';
import {
  CONCURRENCY,
  listRemainingSlots,
  REPEATS,
  slotKey,
  TIMEOUT_S,
  type EvalRun,
  type TrialSlot,
} from '../evals/run';
import { writeResults, type EvalResults, type TrialWithTranscript } from '../evals/run-file';
import { planRun, runTrials } from '../evals/runner';
import { summarizeTrials } from '../evals/statistics';
import { buildColumns } from '../evals/variant';
import { canonicalJson } from '../formats/json';
import { readWebAddress } from '../formats/web-address';
import { CommandError, defineCommand, parseNumber, unwrapInput } from './command';
import { loadDataset, loadResults, readVariantFlags, VARIANT_FLAGS } from './eval-inputs';
import { formatEvalReport } from './eval-report';
import { prepareOutputFile, printJson, printNotice, printReport, toOneLine } from './output';
import { rejectBadInput, RUNTIME_FLAGS, withRuntime } from './runtime';

/** Returns a test of whether a trial belongs to the shard. */
function parseShard(text = '1/1'): (slot: TrialSlot) => boolean {
  const [index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index < 1 || index > count)
    throw new CommandError(2, `--shard takes i/n, from 1/n to n/n, not ${JSON.stringify(text)}.`);
  return (slot) => slot.case % count === index - 1;
}

/** The trials of the `--resume` files, by the key of their slot. */
function collectResumedTrials(
  run: EvalRun,
  earlier: [string, EvalResults][],
): Map<string, TrialWithTranscript> {
  const resumeKey = ({ fingerprint, columns, repeats, judge }: EvalRun): string =>
    canonicalJson({ fingerprint, columns, repeats, judge });
  const [mismatchedFile] =
    earlier.find(([, results]) => resumeKey(results.run) !== resumeKey(run)) ?? [];
  if (mismatchedFile)
    throw new CommandError(
      2,
      `${mismatchedFile} was run with other cases, models, variants or repeats, so it cannot be resumed with these options.`,
    );
  return new Map(
    earlier.flatMap(([, { trials }]) => trials.map((trial) => [slotKey(trial), trial])),
  );
}

/**
 * Describes each column whose pass rate is too low. A trial that ended in an error counts as not
 * passed. With `mustCheck`, so does a column in which nothing was checked.
 */
function describeShortfalls(
  { run, trials }: EvalResults,
  minPassRate: number,
  mustCheck: boolean,
): string[] {
  return run.columns.flatMap(({ name }, index) => {
    const { passed, failed, error } = summarizeTrials(
      trials.filter(({ column }) => column === index),
    );
    const total = passed + failed + error;
    if (total === 0 && mustCheck && trials.length > 0)
      return `${name}: no trial was checked, so none has passed. Give the cases an evaluator.`;
    return passed / total < minPassRate
      ? `${name}: ${passed} of ${total} passed (failed: ${failed}, errors: ${error}), but ${formatPercent(minPassRate)} must pass.`
      : [];
  });
}

export const evaluate = defineCommand({
  operand: 'DATASET',
  summary: 'Runs the cases of a dataset on models and agents, and scores the answers',
  details:
    'DATASET is a Pydantic Evals file, a CSV, XLSX or JSON Lines file of cases, a promptfoo config, a BFCL file with possible_answer/ beside it, or a folder of BFCL files.\nEach model is run with each agent, scenario and variant. The exit code is 1 if any combination passes too few trials.',
  flags: {
    ...VARIANT_FLAGS,
    ...RUNTIME_FLAGS,
    judge: { placeholder: 'NAME', help: 'The judge model. Default: the model that answers' },
    repeats: { placeholder: 'N', help: 'How many times to run each case. Default: 1' },
    concurrency: { placeholder: 'N', help: 'How many trials run at once. Default: 1' },
    timeout: {
      placeholder: 'SECONDS',
      help: `A trial that takes longer is an error. Default: ${TIMEOUT_S.default}`,
    },
    shard: { placeholder: 'i/n', help: 'Split the cases into n shards, and run only shard i' },
    'min-pass': {
      placeholder: 'SHARE',
      help: 'The share of trials that must pass, from 0 to 1. Default: all',
    },
    json: { help: 'Print the results as JSON, with transcripts, in place of the table' },
    out: { placeholder: 'FILE', help: 'Write the results as JSON to a file, even after Ctrl+C' },
    junit: { placeholder: 'FILE', help: 'Write a JUnit report' },
    resume: {
      placeholder: 'FILE',
      multiple: true,
      help: 'Keep the trials in an earlier --out file, and run the rest',
    },
    compare: {
      placeholder: 'FILE',
      help: 'Show what got better and worse since an earlier --out file',
    },
    otlp: {
      placeholder: 'URL',
      help: 'Send the traces, without content, to an OpenTelemetry collector',
    },
  },
  async run(values, name = '') {
    const { model: models = [undefined], judge, resume = [], otlp } = values;
    const minPassRate = parseNumber('--min-pass', values['min-pass'], {
      default: 1,
      min: 0,
      max: 1,
      allowsDecimals: true,
    });
    const repeats = parseNumber('--repeats', values.repeats, REPEATS);
    const concurrency = parseNumber('--concurrency', values.concurrency, CONCURRENCY);
    const timeoutMs = parseNumber('--timeout', values.timeout, TIMEOUT_S) * 1000;
    const isInShard = parseShard(values.shard);
    if (otlp !== undefined) unwrapInput(readWebAddress(otlp), '--otlp');
    const dataset = await loadDataset(name);
    const columns = buildColumns(models, await readVariantFlags(values));
    const resumed = await Promise.all(
      resume.map(async (file): Promise<[string, EvalResults]> => [file, await loadResults(file)]),
    );
    const earlier = values.compare === undefined ? undefined : await loadResults(values.compare);
    const saveResults = await prepareOutputFile(values.out);
    const saveJunit = await prepareOutputFile(values.junit);

    const { results, wasStopped } = await withRuntime(
      values,
      { namedModels: [...columns.map(({ model }) => model), judge] },
      async (runtime, signal) => {
        const run = rejectBadInput(() =>
          planRun(runtime, dataset, { dataset: dataset.name, columns, repeats, judge }),
        );
        const trials = collectResumedTrials(run, resumed);
        const slots = listRemainingSlots(run, [...trials.values()]).filter(isInShard);
        let done = 0;
        await runTrials(runtime, dataset, run, slots, {
          concurrency,
          timeoutMs,
          signal,
          onTrial(trial, transcript) {
            trials.set(slotKey(trial), { ...trial, transcript });
            printNotice(
              `[${++done}/${slots.length}] ${trial.outcome}: ${toOneLine(run.cases[trial.case] ?? '')}`,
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
    else printReport(formatEvalReport(results, earlier));
    await saveResults(() => writeResults(results));
    await saveJunit(() => writeJunit(results.run, results.trials));
    const traces = results.trials.flatMap(({ transcript }) => transcript?.trace ?? []);
    if (otlp) await (await import('./otlp')).sendTraces(otlp, traces);
    if (wasStopped)
      throw new CommandError(
        1,
        `The eval was stopped.${values.out ? ` To continue it, add --resume ${values.out}` : ''}`,
      );
    const shortfalls = describeShortfalls(
      results,
      minPassRate,
      'min-pass' in values && minPassRate > 0,
    );
    if (shortfalls.length > 0) throw new CommandError(1, shortfalls.join('\n'));
  },
});

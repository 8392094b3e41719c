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

function shardOf(given = '1/1'): (slot: TrialSlot) => boolean {
  const [index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(given)?.slice(1).map(Number) ?? [];
  if (index < 1 || index > count)
    throw new CommandError(
      2,
      `--shard takes i/n, from 1/n to n/n, and not ${JSON.stringify(given)}.`,
    );
  return (slot) => slot.case % count === index - 1;
}

/** The trials of earlier files, by their place. */
function takenOver(
  run: EvalRun,
  earlier: [string, EvalResults][],
): Map<string, TrialWithTranscript> {
  const essence = ({ fingerprint, columns, repeats, judge }: EvalRun): string =>
    canonicalJson({ fingerprint, columns, repeats, judge });
  const [stranger] = earlier.find(([, results]) => essence(results.run) !== essence(run)) ?? [];
  if (stranger)
    throw new CommandError(
      2,
      `${stranger} was run with other cases, models, variants or repeats, and cannot be resumed with these.`,
    );
  return new Map(
    earlier.flatMap(([, { trials }]) => trials.map((trial) => [slotKey(trial), trial])),
  );
}

/** An error is no failed assertion, but neither is it a pass. */
function shortfallsOf({ run, trials }: EvalResults, least: number): string[] {
  return run.columns.flatMap(({ name }, index) => {
    const { passed, failed, error } = summarizeTrials(
      trials.filter(({ column }) => column === index),
    );
    const all = passed + failed + error;
    return passed / all < least
      ? `${name}: ${passed} of ${all} passed (failed: ${failed}, errors: ${error}), and ${formatPercent(least)} must.`
      : [];
  });
}

export const evaluate = defineCommand({
  operand: 'DATASET',
  summary: 'Puts the cases of a dataset to models and agents, and scores them',
  details:
    'DATASET is a file of Pydantic Evals, a BFCL file with possible_answer/ beside it, or a folder of BFCL files.\nEach model is run with each agent, scenario and variant. It exits with 1 if any of these passes too few.',
  flags: {
    ...VARIANT_FLAGS,
    ...RUNTIME_FLAGS,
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
    const least = parseNumber('--min-pass', values['min-pass'], {
      default: 1,
      min: 0,
      max: 1,
      allowsDecimals: true,
    });
    const repeats = parseNumber('--repeats', values.repeats, REPEATS);
    const concurrency = parseNumber('--concurrency', values.concurrency, CONCURRENCY);
    const timeoutMs = parseNumber('--timeout', values.timeout, TIMEOUT_S) * 1000;
    const isMine = shardOf(values.shard);
    if (otlp !== undefined) unwrapInput(readWebAddress(otlp), '--otlp');
    const dataset = await loadDataset(name);
    const columns = buildColumns(models, await readVariantFlags(values));
    const resumed = await Promise.all(
      resume.map(async (file): Promise<[string, EvalResults]> => [file, await loadResults(file)]),
    );
    const earlier = values.compare === undefined ? undefined : await loadResults(values.compare);
    const [saveResults, saveJunit] = [
      await prepareOutputFile(values.out),
      await prepareOutputFile(values.junit),
    ];

    const { results, wasStopped } = await withRuntime(
      values,
      { namedModels: [...columns.map(({ model }) => model), judge] },
      async (venue, signal) => {
        const run = rejectBadInput(() =>
          planRun(venue, dataset, { dataset: dataset.name, columns, repeats, judge }),
        );
        const trials = takenOver(run, resumed);
        const slots = listRemainingSlots(run, [...trials.values()]).filter(isMine);
        let done = 0;
        await runTrials(venue, dataset, run, slots, {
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
        `Stopped.${values.out ? ` To go on, add --resume ${values.out}` : ''}`,
      );
    const shortfalls = shortfallsOf(results, least);
    if (shortfalls.length > 0) throw new CommandError(1, shortfalls.join('\n'));
  },
});

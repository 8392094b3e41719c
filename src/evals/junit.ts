import { listCaveats, listFailureReasons } from './report-text';
import type { EvalRun, EvalTrial } from './run';
import { summarizeTrials } from './statistics';

/** XML has no way to write most control characters, or half a surrogate pair. */
const escapeXml = (text: string): string =>
  text
    .replace(/[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '\uFFFD')
    .replace(/[<>&"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);

function element(name: string, attributes: Record<string, string | number>, inner = ''): string {
  const pairs = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${escapeXml(String(value))}"`,
  );
  return `<${name}${pairs.join('')}${inner ? `>${inner}</${name}>` : '/>'}`;
}

const joinLines = (all: string[]): string => `\n${all.join('\n')}\n`;

const OUTCOME_TAGS = { passed: undefined, failed: 'failure', error: 'error', unchecked: 'skipped' };

function countAttributes(trials: readonly EvalTrial[]): Record<string, number> {
  const { failed, error, unchecked } = summarizeTrials(trials);
  const time = trials.reduce((total, { ms }) => total + ms, 0) / 1000;
  return { tests: trials.length, failures: failed, errors: error, skipped: unchecked, time };
}

/** Writes a JUnit report, with a suite for each column and a test for each trial. */
export function writeJunit(run: EvalRun, trials: readonly EvalTrial[]): string {
  const suites = run.columns.map(({ name: column }, index) => {
    const columnTrials = trials.filter((trial) => trial.column === index);
    const tests = columnTrials.map((trial) => {
      const name = `${run.cases[trial.case] ?? ''}${run.repeats > 1 ? ` #${trial.repeat + 1}` : ''}`;
      const tag = OUTCOME_TAGS[trial.outcome];
      const reasons = listFailureReasons(trial);
      const inner =
        tag &&
        element(
          tag,
          { message: reasons[0] ?? 'The case has no assertion.' },
          escapeXml(reasons.join('\n')),
        );
      return element('testcase', { name, classname: column, time: trial.ms / 1000 }, inner);
    });
    const caveats = listCaveats(run, summarizeTrials(columnTrials)).join('\n');
    return element(
      'testsuite',
      { name: column, ...countAttributes(columnTrials) },
      joinLines([...tests, element('system-out', {}, escapeXml(caveats))]),
    );
  });
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element('testsuites', { name: run.dataset, ...countAttributes(trials) }, joinLines(suites))}\n`;
}

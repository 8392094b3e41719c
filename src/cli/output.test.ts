import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { AWKWARD } from '../formats/arbitrary.fixture';
import { createFlagApprover } from './approvals';
import { formatEvalReport } from './eval-report';
import { print, printJson, printNotice, printReport } from './output';

const CONTROL = /[^\P{Cc}\n\t]/u;

afterEach(() => vi.unstubAllGlobals());

function captureOutput(action, isTTY = false) {
  let output = '';
  const stream = { isTTY, write: (text) => (output += text) };
  vi.stubGlobal('process', { ...process, stdout: stream, stderr: stream });
  action();
  vi.unstubAllGlobals();
  return output;
}

test('control characters never reach a terminal or a log, and only an answer is piped unchanged', () => {
  fc.assert(
    fc.property(AWKWARD, (start) => {
      const text = `${start}.`;
      expect(captureOutput(() => print(text), true)).not.toMatch(CONTROL);
      expect(captureOutput(() => (printNotice(text), printReport(text)))).not.toMatch(CONTROL);
      expect(captureOutput(() => print(text))).toBe(`${text}\n`);
    }),
  );
});

test('JSON has no control character, and keeps its value, also on a terminal', () => {
  fc.assert(
    fc.property(AWKWARD, fc.boolean(), (text, isTTY) => {
      const output = captureOutput(() => printJson(JSON.stringify({ text }, null, 2)), isTTY);
      expect(output).not.toMatch(CONTROL);
      expect(JSON.parse(output)).toEqual({ text });
    }),
  );
});

test('a Windows line ending is printed as a plain line break', () => {
  expect(captureOutput(() => print('a\r\nb'), true)).toBe('a\nb\n');
});

test("no name or reason starts a line of an eval's report", () => {
  function countLines(text) {
    const columns = [{ name: text }, { name: 'b' }];
    const run = { dataset: text, cases: [text], columns, repeats: 1, unbuilt: [text] };
    const buildResults = (outcome) => {
      const findings = [{ name: text, value: false, reason: text, judge: { model: text } }];
      return { run, trials: [{ case: 0, column: 0, repeat: 0, ms: 1, outcome, findings }] };
    };
    return formatEvalReport(buildResults('failed'), buildResults('passed')).split(/[\n\r]/).length;
  }
  fc.assert(fc.property(AWKWARD, (text) => countLines(`a${text}`) === countLines('a')));
});

test.skipIf(process.platform === 'win32')(
  'a shell reads a suggested flag as the id that it stands for',
  () => {
    const policies = fc.sample(AWKWARD).map((id) => id.replace(/[\p{Cc}\p{Cs}]/gu, ''));
    const notice = captureOutput(() =>
      createFlagApprover({})({ kind: 'approval', title: 'May it?', key: '', policies }),
    );
    const script = `printf '%s\\n' ${notice.slice(notice.indexOf('--approve'))}`;
    expect(execFileSync('sh', ['-c', script], { encoding: 'utf8' })).toBe(
      policies.map((id) => `--approve\n${id}\n`).join(''),
    );
  },
);

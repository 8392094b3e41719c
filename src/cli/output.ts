import { existsSync } from 'node:fs';
import { appendFile, rm, writeFile } from 'node:fs/promises';
import { printable } from '../formats/json';
import { errorMessage } from '../formats/result';
import { CommandError } from './command';

/** Text from a model or a file must not be able to send escape sequences to the terminal. */
const replaceControlCharacters = (text: string): string =>
  text.replaceAll('\r\n', '\n').replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');

/**
 * Prints a result. Through a pipe the text is left unchanged, because a program may read it as
 * data.
 */
export function print(text: string): void {
  const line = text.endsWith('\n') ? text : `${text}\n`;
  process.stdout.write(process.stdout.isTTY ? replaceControlCharacters(line) : line);
}

/**
 * Prints a result for people. It is always sanitised, because it may reach a terminal through a
 * pipe or a log.
 */
export const printReport = (text: string): void => print(replaceControlCharacters(text));

export const printJson = (json: string): void => print(printable(json));

/** Collapses whitespace, so that untrusted text cannot pass for a line of a report. */
export const toOneLine = (text: string): string => text.replace(/\s+/g, ' ');

/** Prints progress, a warning or an error on standard error. */
export function printNotice(text: string): void {
  process.stderr.write(`${replaceControlCharacters(text)}\n`);
}

export const SIMULATED_MODEL_NOTICE =
  'This is a simulated model: its replies come from a script, not a language model.';

/**
 * Aligns the first column to the left and the others, which hold figures, to the right. Each row
 * stays on one line.
 */
export function formatTable(rows: readonly (readonly string[])[]): string {
  const cells = rows.map((row) => row.map(toOneLine));
  const widths = (cells[0] ?? []).map((_, column) =>
    cells.reduce((width, row) => Math.max(width, row[column]?.length ?? 0), 0),
  );
  function align(cell: string, column: number): string {
    const width = widths[column] ?? 0;
    return column === 0 ? cell.padEnd(width) : cell.padStart(width);
  }
  return cells.map((row) => row.map(align).join('  ')).join('\n');
}

/**
 * Checks that a file can be written, so that a long run does not fail at its end, and returns a
 * function that writes it. An existing file is unchanged until then. Without a path, that function
 * does nothing.
 */
export async function prepareOutputFile(
  path: string | undefined,
): Promise<(text: () => string) => Promise<void>> {
  if (path === undefined) return () => Promise.resolve();
  const throwUnwritable = (error: unknown): never => {
    throw new CommandError(2, `${path} cannot be written: ${errorMessage(error)}`);
  };
  const isNew = !existsSync(path);
  await appendFile(path, '').catch(throwUnwritable);
  if (isNew) await rm(path);
  return (text) => writeFile(path, text()).catch(throwUnwritable);
}

import { existsSync } from 'node:fs';
import { appendFile, rm, writeFile } from 'node:fs/promises';
import { printable } from '../formats/json';
import { errorMessage } from '../formats/result';
import { CommandError } from './command';

/** A model or a file must not be able to steer the terminal. */
const inert = (text: string): string =>
  text.replaceAll('\r\n', '\n').replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');

/** A result that a program may take as data, and so gets as it is. */
export function print(text: string): void {
  const line = text.endsWith('\n') ? text : `${text}\n`;
  process.stdout.write(process.stdout.isTTY ? inert(line) : line);
}

/** A result for people. It may reach their terminal through a pipe or a log. */
export const printReport = (text: string): void => print(inert(text));

export const printJson = (json: string): void => print(printable(json));

/** For a name in a report, which must not pass for a line of that. */
export const toOneLine = (text: string): string => text.replace(/\s+/g, ' ');

/** Progress, a warning or an error. */
export function printNotice(text: string): void {
  process.stderr.write(`${inert(text)}\n`);
}

export const SIMULATED_MODEL_NOTICE = 'A simulated model answers: a script, and no language model.';

/** The first column is text, and the others are figures. No cell can start a line of its own. */
export function formatTable(rows: readonly (readonly string[])[]): string {
  const cells = rows.map((row) => row.map(toOneLine));
  const widths =
    cells[0]?.map((_, at) =>
      cells.reduce((most, row) => Math.max(most, row[at]?.length ?? 0), 0),
    ) ?? [];
  return cells
    .map((row) =>
      row.map((cell, at) => cell[at === 0 ? 'padEnd' : 'padStart'](widths[at] ?? 0)).join('  '),
    )
    .join('\n');
}

/** Finds out now, and not after a long run, that a file cannot be written. What it holds stays until it is. */
export async function prepareOutputFile(
  path: string | undefined,
): Promise<(text: () => string) => Promise<void>> {
  if (path === undefined) return () => Promise.resolve();
  const refuse = (error: unknown): never => {
    throw new CommandError(2, `${path} cannot be written: ${errorMessage(error)}`);
  };
  const isNew = !existsSync(path);
  await appendFile(path, '').catch(refuse);
  if (isNew) await rm(path);
  return (text) => writeFile(path, text()).catch(refuse);
}

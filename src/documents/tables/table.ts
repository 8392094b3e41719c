/** The one reader of tables. Whatever it leaves out or has to guess, it says in a note. */
import type { ColumnFormat, TextAttachment } from '../../agent';
import { InputError } from '../../formats/result';
import { DOCUMENT_LIMITS, formatCount } from '../limits';
import { chooseReading, convertCell, gatherEvidence, toText } from './columns';
import { mayHoldDateSerials, mayStartWithUnits } from './doubts';
import { countFilled, isBlank, readGrid, type Cell } from './grid';
import { claimName, findHeader, hasGroupsAbove, joinGroups, nameColumns } from './header';
import { findTotalRows, type Value } from './totals';

export interface Column {
  name: string;
  format: ColumnFormat;
  /** A currency or a per cent sign that the values have. 12% is the number 12. */
  unit?: string;
  /** The first cell as it was written, and as it was read. */
  example?: { written: string; value: Value };
  /** Every value of a text column that has only a few. */
  choices?: string[];
  /** The column is not in the file. It keeps the cells of another column that did not fit that column's format. */
  isAdded?: true;
}

/** How a table was understood. */
export interface TableReading {
  columns: Column[];
  rowCount: number;
  /** The number of the header's row, or 0 if there is none. */
  headerRow: number;
  notes: string[];
}

export interface Table extends TableReading {
  rows: Value[][];
}

/** The rows that hold data, with the number that a spreadsheet would show for each. */
interface Body {
  rows: Cell[][];
  numbers: number[];
}

const MAX_CHOICES = 12;
const MAX_LISTED_ROWS = 5;

export const isNumeric = ({ format }: Column): boolean => format.startsWith('number');

/** Throws an `InputError` if the text is not a table, or is past a limit. */
export function readTable({ name, text, corrections = {} }: TextAttachment): Table {
  const { rows: grid, separator, hasHeader } = readGrid(name, text);
  const notes: string[] = [];
  const found = hasHeader ? { index: 0, isHeader: true } : findHeader(grid);
  const headerRow = corrections.headerRow ?? (found.isHeader ? found.index + 1 : 0);
  const start = headerRow || (corrections.headerRow ?? found.index);
  const header = grid[headerRow - 1] ?? [];
  const groups = hasGroupsAbove(grid, headerRow - 1) ? grid[headerRow - 2] : undefined;
  const labels = groups ? joinGroups(groups, header) : header;
  const headerHeight = Number(headerRow > 0) + Number(!!groups);
  const above = grid
    .slice(0, start - headerHeight)
    .flatMap((row, index) => (countFilled(row) > 0 ? index + 1 : []));
  const noteRows = (numbers: readonly number[], what: string): void => {
    if (numbers.length > 0)
      notes.push(`${describeRows(numbers, (number) => grid[number - 1] ?? [])} ${what}`);
  };
  noteRows(above, 'set aside: above the header.');
  if (groups) noteRows([headerRow - 1], 'part of the header, and names groups of columns.');
  if (headerRow === 0)
    notes.push('The table seems to have no header, so its columns are numbered.');

  const body = collectBody(grid, start, header, corrections.keepsAllRows ? undefined : noteRows);
  const width = body.rows.reduce((most, row) => Math.max(most, countUsed(row)), countUsed(labels));
  checkSize(body.rows.length, width);
  const wide = body.numbers.filter((_, index) => countUsed(body.rows[index] ?? []) > labels.length);
  if (headerRow > 0)
    noteRows(
      wide,
      'longer than the header, so cells may be in the wrong columns. A separator may lack its quotes.',
    );

  const names = nameColumns(labels, width);
  const evidence = names.map((_, column) => gatherEvidence(body.rows, column));
  const columns = evidence.map((own, index): Column => {
    const columnName = names[index] ?? '';
    const corrected = corrections.formats?.find(({ column }) => column === columnName)?.format;
    const { format, doubt } = corrected
      ? { format: corrected, doubt: undefined }
      : chooseReading(own, evidence, separator);
    if (doubt) notes.push(`The column "${columnName}" ${doubt}`);
    const [unit, otherUnit] = format.startsWith('number') ? own.numbers.units : [];
    return { name: columnName, format, ...(unit && !otherUnit && { unit }) };
  });

  let rows = body.rows.map((row) =>
    columns.map(({ format }, column) => convertCell(row[column], format) ?? null),
  );
  if (!corrections.keepsAllRows) {
    const setAside = setTotalsAside(rows, columns, body, noteRows);
    const keep = <T>(items: T[]): T[] =>
      setAside.size > 0 ? items.filter((_, index) => !setAside.has(index)) : items;
    [rows, body.rows, body.numbers] = [keep(rows), keep(body.rows), keep(body.numbers)];
  }
  for (const [index, column] of names.entries())
    if (mayHoldDateSerials(column, rows, index))
      notes.push(
        `The column "${column}" was read as numbers, but may hold dates as days since 1899-12-30.`,
      );
  if (mayStartWithUnits(rows))
    noteRows(body.numbers.slice(0, 1), 'counted as data, but may hold units.');
  const added = keepMisfits(rows, columns, body, noteRows);
  return {
    columns: [...columns.map((column, index) => withExamples(column, index, rows, body)), ...added],
    rows,
    rowCount: rows.length,
    headerRow,
    notes,
  };
}

type NoteRows = (numbers: readonly number[], what: string) => void;

const countUsed = (row: readonly Cell[]): number => row.findLastIndex((cell) => !isBlank(cell)) + 1;

function checkSize(rowCount: number, width: number): void {
  if (width === 0) throw new InputError('It has no rows.');
  // A last row with the total does not count against the limit.
  if (rowCount > DOCUMENT_LIMITS.rows + 1)
    throw new InputError(
      `It has more rows than the limit of ${formatCount(DOCUMENT_LIMITS.rows)}.`,
    );
  if (width > DOCUMENT_LIMITS.columns)
    throw new InputError(
      `It has more columns than the limit of ${formatCount(DOCUMENT_LIMITS.columns)}.`,
    );
}

/** With `noteRows`, repeats of the header and notes under the table are set aside. */
function collectBody(
  grid: readonly Cell[][],
  start: number,
  header: readonly Cell[],
  noteRows?: NoteRows,
): Body {
  const body: Body = { rows: [], numbers: [] };
  const repeats: number[] = [];
  for (let index = start; index < grid.length; index++) {
    const row = grid[index] ?? [];
    if (row.every(isBlank)) continue;
    if (noteRows && header.length > 1 && header.every((cell, column) => cell === row[column]))
      repeats.push(index + 1);
    else {
      body.rows.push(row);
      body.numbers.push(index + 1);
    }
  }
  if (!noteRows) return body;
  noteRows(repeats, 'set aside: the header again.');

  // Notes under a table are single cells of several words, with a blank row above them.
  let end = body.rows.length;
  const isNote = (row: readonly Cell[] = []): boolean =>
    countUsed(row) === 1 && /\p{L}{2}\S*\s+\S/u.test(toText(row[0]));
  while (end > 1 && countUsed(header) > 1 && isNote(body.rows[end - 1])) end--;
  const firstNote = body.numbers.findIndex(
    (number, index) => index >= end && number > (body.numbers[index - 1] ?? 0) + 1,
  );
  if (firstNote < 0) return body;
  body.rows.length = firstNote;
  noteRows(body.numbers.splice(firstNote), 'set aside: under the table.');
  return body;
}

function setTotalsAside(
  rows: readonly Value[][],
  columns: readonly Column[],
  body: Body,
  noteRows: NoteRows,
): Set<number> {
  const numeric = columns.flatMap((column, index) => (isNumeric(column) ? index : []));
  const labelsOf = (index: number): string[] =>
    columns.flatMap((column, at) => {
      const isValue = isNumeric(column) && rows[index]?.[at] !== null;
      return (!isValue && toText(body.rows[index]?.[at])) || [];
    });
  const { setAside, mismatched, doubtful } = findTotalRows(rows, numeric, labelsOf);
  const toNumbers = (indexes: Iterable<number>): number[] =>
    Array.from(indexes, (index) => body.numbers[index] ?? 0).sort((a, b) => a - b);
  noteRows(toNumbers(setAside), 'set aside: a total or a summary of other rows.');
  noteRows(toNumbers(mismatched), 'not equal to the sum of the rows above.');
  noteRows(toNumbers(doubtful), 'counted as data, but may be a total.');
  return setAside;
}

/** A cell that does not fit its column would be lost, so it goes into a column of its own. Returns the added columns. */
function keepMisfits(
  rows: Value[][],
  columns: readonly Column[],
  body: Body,
  noteRows: NoteRows,
): Column[] {
  const taken = new Set(columns.map(({ name }) => name.toLowerCase()));
  return columns.flatMap((column, at): Column[] => {
    const isMisfit = (index: number): boolean =>
      rows[index]?.[at] === null &&
      convertCell(body.rows[index]?.[at], column.format) === undefined;
    const numbers = body.numbers.filter((_, index) => isMisfit(index));
    if (numbers.length === 0) return [];
    const name = claimName(`${column.name}_text`, taken);
    for (const [index, row] of rows.entries())
      row.push(isMisfit(index) ? toText(body.rows[index]?.[at]) : null);
    noteRows(
      numbers,
      `without a ${isNumeric(column) ? 'number' : 'date'} in "${column.name}". The text is in "${name}" instead.`,
    );
    return [{ name, format: 'text', isAdded: true }];
  });
}

function withExamples(column: Column, at: number, rows: readonly Value[][], body: Body): Column {
  const first = rows.findIndex((row) => row[at] !== null);
  if (first < 0) return column;
  const example = {
    written: toText(body.rows[first]?.[at]).slice(0, 60),
    value: rows[first]?.[at] ?? null,
  };
  if (typeof example.value === 'string') example.value = example.value.slice(0, 60);
  const choices = new Set<string>();
  for (
    let index = 0;
    column.format === 'text' && index < rows.length && choices.size <= MAX_CHOICES;
    index++
  ) {
    const value = rows[index]?.[at];
    if (typeof value === 'string') choices.add(value);
  }
  const hasChoices =
    choices.size > 0 &&
    choices.size <= MAX_CHOICES &&
    [...choices].every(({ length }) => length <= 40);
  return { ...column, example, ...(hasChoices && { choices: [...choices] }) };
}

/** As in `Row 5 (Total, 1531) is`. */
function describeRows(
  numbers: readonly number[],
  cellsOf: (number: number) => readonly Cell[],
): string {
  const [first = 0] = numbers;
  const preview = cellsOf(first).map(toText).filter(Boolean).join(', ').slice(0, 60);
  if (numbers.length === 1) return `Row ${first} (${preview}) is`;
  const more =
    numbers.length > MAX_LISTED_ROWS
      ? ` and ${formatCount(numbers.length - MAX_LISTED_ROWS)} more`
      : '';
  return `Rows ${first} (${preview}), ${numbers.slice(1, MAX_LISTED_ROWS).join(', ')}${more} are`;
}

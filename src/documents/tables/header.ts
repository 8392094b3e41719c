import { toText } from './columns';
import { readDate } from './dates';
import { countFilled, isBlank, type Cell } from './grid';
import { readNumber } from './numbers';

const MAX_ROWS_ABOVE = 30;
const SAMPLE_ROWS = 200;

/** A year is a number that often heads a column. */
const YEAR = /^(19|20)\d\d$/;

function isNumber(cell: Cell): boolean {
  return typeof cell === 'number' || !!readNumber(toText(cell));
}

/** Gives the index of the table's first row, which is its header unless `isHeader` is false. Above it are titles and notes. */
export function findHeader(rows: readonly Cell[][]): { index: number; isHeader: boolean } {
  const widths = rows
    .slice(0, SAMPLE_ROWS)
    .map(countFilled)
    .filter(Boolean)
    .sort((a, b) => a - b);
  const usualWidth = widths[Math.floor(widths.length * 0.75)] ?? 0;
  const isCandidate = (row: readonly Cell[]): boolean => {
    const filled = countFilled(row);
    // The first column often has no name.
    if (isBlank(row[0]) && filled > 0 && filled >= usualWidth - 1) return true;
    return (
      filled >= Math.min(2, usualWidth) && filled * 2 > usualWidth && !toText(row[0]).endsWith(':')
    );
  };
  const top = rows.slice(0, MAX_ROWS_ABOVE);
  const first = Math.max(0, top.findIndex(isCandidate));

  // A block of details, such as an account and a period, may stand above a blank row and the real header.
  const isWords = (row: readonly Cell[]): boolean =>
    row.every((cell) => isBlank(cell) || !(isNumber(cell) || readDate(toText(cell))));
  const blank = top.findIndex((row, index) => index > first && countFilled(row) === 0);
  const next = blank < 0 ? -1 : top.findIndex((row, index) => index > blank && isCandidate(row));
  const [firstRow = [], nextRow = [], afterNext = []] = [top[first], top[next], rows[next + 1]];
  const isBetter =
    next >= 0 &&
    countFilled(nextRow) >= Math.max(usualWidth, countFilled(firstRow)) &&
    isWords(nextRow) &&
    !isWords(afterNext) &&
    nextRow.join() !== firstRow.join();
  const index = isBetter ? next : first;
  if (hasGroupsAbove(rows, index + 1)) return { index: index + 1, isHeader: true };

  const [row = [], below = []] = [rows[index], rows[index + 1]];
  const numbers = row.filter((cell) => isNumber(cell) && !YEAR.test(toText(cell)));
  const isLikeData =
    numbers.length > 0 &&
    row.every((cell, column) => isNumber(cell) === isNumber(below[column] ?? ''));
  return { index, isHeader: !isLikeData };
}

/**
 * Whether a header's row stands under a row of groups, each of which spans several columns, as "Sales"
 * does over "Q1" and "Q2". The first column has a name in only one of the two rows, or the same in both.
 */
export function hasGroupsAbove(rows: readonly Cell[][], index: number): boolean {
  const [groups, names, data] = [rows[index - 1], rows[index], rows[index + 1]];
  if (!groups || !names || !data || countFilled(groups) < 2) return false;
  const isName = (cell: Cell): boolean => !isNumber(cell) || YEAR.test(toText(cell));
  const continuesGroup = (name: Cell, column: number): boolean =>
    !isBlank(name) &&
    isBlank(groups[column]) &&
    !isBlank(groups[column - 1]) &&
    !isBlank(names[column - 1]);
  return (
    (isBlank(groups[0]) || isBlank(names[0]) || groups[0] === names[0]) &&
    [...groups, ...names].every(isName) &&
    names.some(continuesGroup) &&
    !data.every(isName)
  );
}

/** Puts each column's group before its name. A group reaches to the next group, or to a column without a name. */
export function joinGroups(groups: readonly Cell[], names: readonly Cell[]): string[] {
  let group = '';
  return Array.from({ length: Math.max(groups.length, names.length) }, (_, column) => {
    const [above, name] = [toText(groups[column]), toText(names[column])];
    const isNamedOnce = !name || name === above;
    group = isNamedOnce ? '' : above || group;
    return isNamedOnce ? above : `${group} ${name}`.trim();
  });
}

/** Every column gets a name, and no two names differ only in case, which SQL ignores. */
export function nameColumns(header: readonly Cell[], count: number): string[] {
  const taken = new Set<string>();
  return Array.from({ length: count }, (_, index) =>
    claimName(toText(header[index]).replace(/[\s\0]+/g, ' ') || `column_${index + 1}`, taken),
  );
}

export function claimName(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let number = 2; taken.has(name.toLowerCase()); number++) name = `${wanted}_${number}`;
  taken.add(name.toLowerCase());
  return name;
}

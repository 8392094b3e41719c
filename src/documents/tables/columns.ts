/** Decides how each column is written, from all of its cells and from the rest of the table. */
import type { ColumnFormat } from '../../agent';
import { readDate } from './dates';
import type { Cell } from './grid';
import { isIdentifier, readNumber } from './numbers';

/** What the cells of one column could be. `point` and `comma` count the cells that fit only that decimal mark, and likewise for dates. */
export interface ColumnEvidence {
  filled: number;
  hasIdentifier: boolean;
  numbers: { count: number; point: number; comma: number; ambiguous?: string; units: Set<string> };
  dates: {
    count: number;
    dayFirst: number;
    monthFirst: number;
    ambiguous?: string;
    hasPoints: boolean;
  };
}

export interface ColumnReading {
  format: ColumnFormat;
  /** What is uncertain about the column, in words that can follow its name. */
  doubt?: string;
}

/** The ways in which programs write that a number or a date is missing. */
const MISSING = /^([-–—]|\p{Sc} ?-|n\/?a|#n\/a|null|none|nan)?$/iu;

const isMissing = (text: string): boolean => MISSING.test(text);

/** Excel writes `="007"` to keep an id's zeros. */
export const toText = (cell: Cell | undefined): string =>
  String(cell ?? '')
    .trim()
    .replace(/^="(.*)"$/, '$1');

export function gatherEvidence(rows: readonly Cell[][], column: number): ColumnEvidence {
  const numbers: ColumnEvidence['numbers'] = { count: 0, point: 0, comma: 0, units: new Set() };
  const dates: ColumnEvidence['dates'] = { count: 0, dayFirst: 0, monthFirst: 0, hasPoints: false };
  const evidence = { filled: 0, hasIdentifier: false, numbers, dates };
  for (const row of rows) {
    const cell = row[column];
    const text = toText(cell);
    if (isMissing(text)) continue;
    evidence.filled++;
    evidence.hasIdentifier ||= typeof cell === 'string' && isIdentifier(text);
    const number = typeof cell === 'number' ? { point: cell, comma: cell } : readNumber(text);
    const date = number ? undefined : readDate(text);
    if (number) {
      numbers.count++;
      if ('unit' in number && number.unit) numbers.units.add(number.unit);
      if (number.comma === undefined) numbers.point++;
      else if (number.point === undefined) numbers.comma++;
      else if (number.point !== number.comma) numbers.ambiguous ??= text;
    } else if (date) {
      dates.count++;
      dates.hasPoints ||= !!date.hasPoints;
      if (!date.monthFirst) dates.dayFirst++;
      else if (!date.dayFirst) dates.monthFirst++;
      else if (date.dayFirst !== date.monthFirst) dates.ambiguous ??= text;
    }
  }
  return evidence;
}

/** `all` is the evidence of every column, and `separator` that of a CSV file. */
export function chooseReading(
  own: ColumnEvidence,
  all: readonly ColumnEvidence[],
  separator: string | undefined,
): ColumnReading {
  const { filled, numbers, dates } = own;
  const sum = (pick: (column: ColumnEvidence) => number): number =>
    all.reduce((total, column) => total + pick(column), 0);
  // Programs that write a decimal comma separate cells with a semicolon.
  const commaLead = sum((column) => column.numbers.comma - column.numbers.point);
  const prefersComma = commaLead === 0 ? separator === ';' : commaLead > 0;

  if (dates.count * 2 > filled) {
    const dayLead = sum((column) => column.dates.dayFirst - column.dates.monthFirst);
    const isEuropean =
      prefersComma || sum(({ numbers: { units } }) => Number(units.has('€') || units.has('£'))) > 0;
    return chooseDateReading(dates, dayLead === 0 ? isEuropean : dayLead > 0);
  }
  if (own.hasIdentifier) return { format: 'text' };
  if (numbers.count > 0 && numbers.count * 2 >= filled)
    return chooseNumberReading(numbers, prefersComma);
  const isMixed = numbers.count * 5 > filled;
  return {
    format: 'text',
    ...(isMixed && {
      doubt: 'has both numbers and words, and was read as text, so it cannot be summed.',
    }),
  };
}

function chooseNumberReading(
  { point, comma, ambiguous, units }: ColumnEvidence['numbers'],
  prefersComma: boolean,
): ColumnReading {
  const usesComma = point === comma ? prefersComma : comma > point;
  const format = usesComma ? 'number-comma' : 'number-point';
  const doubts = [];
  if (point > 0 && comma > 0) doubts.push('mixes decimal points and decimal commas');
  if (ambiguous && point > 0 === comma > 0) {
    const { point: asPoint, comma: asComma } = readNumber(ambiguous) ?? {};
    doubts.push(
      `is ambiguous: ${ambiguous} was read as ${usesComma ? asComma : asPoint}, and could mean ${usesComma ? asPoint : asComma}`,
    );
  }
  if (units.size > 1) doubts.push(`mixes ${[...units].join(' and ')}, so its sum has no meaning`);
  return { format, ...(doubts.length > 0 && { doubt: `${doubts.join(', and ')}.` }) };
}

function chooseDateReading(
  { dayFirst, monthFirst, ambiguous, hasPoints }: ColumnEvidence['dates'],
  prefersDayFirst: boolean,
): ColumnReading {
  const isDayFirst = dayFirst === monthFirst ? hasPoints || prefersDayFirst : dayFirst > monthFirst;
  const format = isDayFirst ? 'date-day-first' : 'date-month-first';
  if (dayFirst > 0 && monthFirst > 0)
    return {
      format,
      doubt: 'mixes dates that have the day first with dates that have the month first.',
    };
  if (!ambiguous || dayFirst + monthFirst > 0 || hasPoints) return { format };
  const { dayFirst: asDay, monthFirst: asMonth } = readDate(ambiguous) ?? {};
  return {
    format,
    doubt: `is ambiguous: ${ambiguous} was read as ${isDayFirst ? asDay : asMonth}, and could mean ${isDayFirst ? asMonth : asDay}.`,
  };
}

/** Gives `null` for an empty cell, and `undefined` for one that does not fit the format. A cell that fits only the other convention is read by that one. */
export function convertCell(cell: Cell | undefined, format: ColumnFormat): Cell | null | undefined {
  const text = toText(cell);
  if (format === 'text') return text || null;
  if (isMissing(text)) return null;
  if (format === 'number-point' || format === 'number-comma') {
    if (typeof cell === 'number') return cell;
    const { point, comma } = readNumber(text) ?? {};
    return format === 'number-point' ? (point ?? comma) : (comma ?? point);
  }
  const { dayFirst, monthFirst } = readDate(text) ?? {};
  return format === 'date-day-first' ? (dayFirst ?? monthFirst) : (monthFirst ?? dayFirst);
}

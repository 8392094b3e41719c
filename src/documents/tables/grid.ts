/** Splits the text of a table into rows and cells, without judging what any of them means. */
import Papa from 'papaparse';
import { isJsonObject, parseJson, type Json } from '../../formats/json';
import { InputError } from '../../formats/result';

/** A number is one that the file itself marks as a number. An empty cell is an empty text. */
export type Cell = string | number;

export interface Grid {
  /** Blank rows are kept, so that a row's index gives its number in a spreadsheet. */
  rows: Cell[][];
  /** Absent unless the text is CSV. */
  separator?: string;
  /** The first row is the header for certain. */
  hasHeader?: true;
}

/** A comma comes last, because it also stands inside numbers and sentences. */
const SEPARATORS = ['\t', ';', '|', ','];
const SAMPLE_ROWS = 200;

export function readGrid(name: string, text: string): Grid {
  return /\.(jsonl|ndjson|xlsx)$/i.test(name) ? readJsonLines(text) : readSeparated(text);
}

function readSeparated(whole: string): Grid {
  const [declaration = '', declared] = /^"?sep=(.)"?[^\S\r\n]*[;,\t]*(\r\n?|\n)/i.exec(whole) ?? [];
  // A file that was edited on two systems has two kinds of line end.
  const lines = whole.slice(declaration.length).replace(/\r\n?/g, '\n');
  // A table that was copied from a chat is often inside a code fence. Blank lines keep the rows' numbers.
  const text = lines.startsWith('```') ? lines.replace(/^```\w*$/gm, '') : lines;
  const separator = declared ?? detectSeparator(text);
  // A space before an opening quote would keep the quotes from counting.
  const tight =
    separator === ',' && /^[^\n]*, "|\n[^\n"]*, "/.test(text.slice(0, 5000))
      ? text.replace(/("(?:[^"]|"")*")|, +(?=")/g, (_all, quoted?: string) => quoted ?? ',')
      : text;
  const { data, errors } = Papa.parse<string[]>(tight, { delimiter: separator, newline: '\n' });
  const broken = errors.find(({ type }) => type === 'Quotes');
  if (broken)
    throw new InputError(
      `Row ${(broken.row ?? 0) + 1} has a quote that is not closed properly, so the rows after it cannot be told apart.`,
    );
  return { rows: data, separator };
}

/** The right separator gives the most rows of one width. */
function detectSeparator(text: string): string {
  const sample = text.slice(0, 200_000);
  function score(delimiter: string): number {
    const { data } = Papa.parse<string[]>(sample, {
      delimiter,
      newline: '\n',
      preview: SAMPLE_ROWS,
      skipEmptyLines: true,
    });
    const counts = new Map<number, number>();
    for (const { length } of data)
      if (length > 1) counts.set(length, (counts.get(length) ?? 0) + 1);
    const best = Math.max(0, ...counts.values());
    // A separator that only a few rows have is part of their text.
    return best * 3 >= data.length ? best : 0;
  }
  // One column of numbers with commas has no comma in its header.
  const [header = '', ...others] = sample.trim().split('\n', SAMPLE_ROWS).filter(Boolean);
  const isOneColumn =
    !/[,;\t|]/.test(header) && others.every((line) => /^[-+]?[\d.,]+$/.test(line.trim()));
  if (isOneColumn) return others.some((line) => /,(\d\d?|\d{4,})$/.test(line.trim())) ? ';' : '\t';
  const scores = SEPARATORS.map(score);
  const best = Math.max(...scores);
  return best > 0 ? (SEPARATORS[scores.indexOf(best)] ?? ',') : ',';
}

/** Each line is a list of cells, or an object whose keys are the columns. */
function readJsonLines(text: string): Grid {
  const columns = new Map<string, number>();
  const rows = text.split('\n').map((line, index): Cell[] => {
    if (!line.trim()) return [];
    // JSON.parse would silently round an id of more than 15 digits.
    const safe = /\d{16}/.test(line)
      ? line.replace(/"(?:[^"\\]|\\.)*"|(?<![\d.])-?\d{16,}(?![\d.eE])/g, (token) =>
          token.startsWith('"') ? token : `"${token}"`,
        )
      : line;
    const record = parseJson(safe);
    if (Array.isArray(record)) return record.map(toCell);
    if (!isJsonObject(record)) throw new InputError(`Line ${index + 1} is not a JSON object.`);
    const row: Cell[] = [];
    for (const [key, value] of Object.entries(record)) {
      const column = columns.get(key) ?? columns.size;
      columns.set(key, column);
      while (row.length < column) row.push('');
      row[column] = toCell(value);
    }
    return row;
  });
  return columns.size > 0 ? { rows: [[...columns.keys()], ...rows], hasHeader: true } : { rows };
}

function toCell(value: Json): Cell {
  if (typeof value === 'string' || typeof value === 'number') return value;
  return value === null ? '' : JSON.stringify(value);
}

export const isBlank = (cell: Cell | undefined): boolean =>
  cell === undefined || (typeof cell === 'string' && cell.trim() === '');

export const countFilled = (row: readonly Cell[]): number =>
  row.reduce<number>((count, cell) => count + Number(!isBlank(cell)), 0);

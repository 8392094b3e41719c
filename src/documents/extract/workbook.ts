import { read, SSF, type CellObject, type WorkSheet } from '@e965/xlsx';
import { errorMessage, InputError } from '../../formats/result';
import { DOCUMENT_LIMITS } from '../limits';
import type { Cell } from '../tables/grid';

interface DateParts {
  y: number;
  m: number;
  d: number;
  H: number;
  M: number;
  S: number;
}

const formats = SSF as {
  is_date(format: string): boolean;
  parse_date_code(value: number, options: { date1904?: boolean }): DateParts | null;
};

/** Gives each sheet that has cells as JSON Lines, with a list for each row. Numbers stay numbers, so that none has to be guessed at again. */
export function extractWorkbook(
  bytes: Uint8Array,
): { sheet: string; text: string; notes: string[] }[] {
  try {
    // Rows beyond the limit are read only so far that the table's reader can refuse them.
    const options = {
      dense: true,
      cellNF: true,
      sheetStubs: true,
      sheetRows: DOCUMENT_LIMITS.rows + 1000,
    };
    const { Sheets, Workbook } = read(bytes, options);
    return Object.entries(Sheets).flatMap(([sheet, content]) => {
      const rows = readRows(content, Workbook?.WBProps?.date1904);
      if (!rows.some((row) => row.some((cell) => cell !== ''))) return [];
      const lacksResults = rows.some((row) => row.includes(NOT_CALCULATED));
      const notes = lacksResults
        ? [
            'Some formulas have no saved result. Open the workbook in a spreadsheet program, and save it again.',
          ]
        : [];
      return { sheet, text: rows.map((row) => JSON.stringify(row)).join('\n'), notes };
    });
  } catch (error) {
    throw new InputError(`It is a damaged workbook: ${errorMessage(error)}`);
  }
}

const NOT_CALCULATED = '#NOT CALCULATED';

function readRows(
  { '!data': data = [], '!merges': merges = [] }: WorkSheet,
  date1904?: boolean,
): Cell[][] {
  const rows = Array.from(data as (CellObject[] | undefined)[], (row = []) =>
    Array.from(row, (cell?: CellObject) => readCell(cell, date1904)),
  );
  // A label that is merged over several rows belongs to each of them. A number is not repeated, because it would be summed again.
  for (const { s: start, e: end } of merges) {
    const label = rows[start.r]?.[start.c];
    if (typeof label !== 'string') continue;
    for (const row of rows.slice(start.r + 1, end.r + 1)) {
      while (row.length <= start.c) row.push('');
      row[start.c] = label;
    }
  }
  return rows;
}

function readCell(cell: CellObject | undefined, date1904?: boolean): Cell {
  const { t: type, v: value, z = 'General', w: shown, f: formula } = cell ?? {};
  if (value === undefined || type === 'z') return formula ? NOT_CALCULATED : '';
  if (type === 'e') return shown ?? '#ERROR';
  if (typeof value !== 'number') return String(value);
  const format = String(z);
  // A format of zeros alone pads an id or a postcode.
  if (/^00+$/.test(format) && shown) return shown;
  // A length of time, such as [h]:mm, stays a number of days.
  const date =
    formats.is_date(format) &&
    !/\[[hms]+\]/i.test(format) &&
    formats.parse_date_code(value, { date1904 });
  if (!date) return Number(value.toPrecision(15));
  const pad = (...parts: number[]): string[] => parts.map((part) => String(part).padStart(2, '0'));
  const [day, time] = [
    pad(date.y, date.m, date.d).join('-'),
    pad(date.H, date.M, date.S).join(':'),
  ];
  if (value < 1) return time;
  return Number.isInteger(value) ? day : `${day} ${time}`;
}

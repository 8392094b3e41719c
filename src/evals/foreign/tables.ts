/** Cases from CSV files and Excel workbooks. The header is the first row that names a column of questions. */
import Papa from 'papaparse';
import type { Result } from '../../formats/result';
import type { ConvertedCases } from './converted';
import { convertRecords, findColumn, NO_INPUT_COLUMN, type CaseRecord } from './records';

const SEPARATORS = [',', ';', '\t', '|'];
/** A title, notes or a `sep=` line may stand above the header. */
const MAX_ROWS_ABOVE_HEADER = 20;

const findHeader = (rows: readonly string[][]): number =>
  rows.slice(0, MAX_ROWS_ABOVE_HEADER).findIndex((row) => findColumn(row, 'input'));

const isEmptyRow = (row: readonly string[]): boolean => row.every((cell) => !cell.trim());

/** Returns nothing if no separator gives a header. */
export function convertCsv(text: string): Result<ConvertedCases> | undefined {
  const lines = text.replace(/\r\n?/g, '\n');
  const widthOfHeader = (delimiter: string): number => {
    const { data } = Papa.parse<string[]>(lines, { delimiter, preview: MAX_ROWS_ABOVE_HEADER });
    return data[findHeader(data)]?.length ?? 0;
  };
  const widths = SEPARATORS.map(widthOfHeader);
  const widest = Math.max(...widths);
  if (widest === 0) return undefined;
  const delimiter = SEPARATORS[widths.indexOf(widest)];
  const { data, errors } = Papa.parse<string[]>(lines, { delimiter });
  const [error] = errors;
  if (!error) return convertRows(data);
  return {
    ok: false,
    message: `Row ${(error.row ?? 0) + 1} has a quotation mark that is not closed or not doubled.`,
  };
}

export async function convertWorkbook(bytes: Uint8Array): Promise<Result<ConvertedCases>> {
  const { readWorkbook } = await import('../../formats/workbook');
  const sheets = readWorkbook(bytes);
  if (!sheets.ok) return sheets;
  const tables = sheets.value;
  const chosen = tables.find(({ rows }) => findHeader(rows) >= 0);
  if (!chosen) return { ok: false, message: NO_INPUT_COLUMN };
  const read = convertRows(chosen.rows);
  const others = tables.filter((table) => table !== chosen && !table.rows.every(isEmptyRow));
  if (read.ok && others.length > 0)
    read.value.notes.push(
      `Only the sheet "${chosen.name}" was read, and not: ${others.map(({ name }) => name).join(', ')}.`,
    );
  return read;
}

function convertRows(rows: readonly string[][]): Result<ConvertedCases> {
  const headerIndex = findHeader(rows);
  const header = (rows[headerIndex] ?? []).map((cell) => cell.trim());
  const repeated = header.find((name, column) => name && header.indexOf(name) < column);
  if (repeated) return { ok: false, message: `Two columns have the name "${repeated}".` };

  const records: CaseRecord[] = [];
  for (const [index, row] of rows.entries()) {
    const isHeaderAgain = row.every((cell, column) => cell.trim() === header[column]);
    if (index <= headerIndex || isEmptyRow(row) || isHeaderAgain) continue;
    const location = `Row ${index + 1}`;
    if (!isEmptyRow(row.slice(header.length)))
      return {
        ok: false,
        message: `${location} has more cells than the header. Put quotes around a text that holds the separator.`,
      };
    const cells = row.map(
      (cell, column) => [header[column] || `Column ${column + 1}`, cell] as const,
    );
    records.push({
      location,
      fields: Object.fromEntries(cells.filter(([name, cell]) => cell || header.includes(name))),
    });
  }
  return convertRecords(records);
}

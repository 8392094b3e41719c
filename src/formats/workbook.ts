import { read, type CellObject } from '@e965/xlsx';
import { errorMessage, type Result } from './result';

/** A workbook is unpacked whole, in memory, and can grow to many times its size. */
const MAX_BYTES = 10_000_000;

export interface Sheet {
  name: string;
  /** Each cell as Excel shows it. The first entry is row 1, even if that row is empty. */
  rows: string[][];
}

export function readWorkbook(bytes: Uint8Array): Result<Sheet[]> {
  if (bytes.length > MAX_BYTES)
    return { ok: false, message: `A workbook may be ${MAX_BYTES / 1e6} MB at most.` };
  try {
    // Excel's default format for dates follows the reader's region, so the file does not say it.
    const { Sheets } = read(bytes, { dense: true, cellNF: true, dateNF: 'yyyy-mm-dd' });
    const value = Object.entries(Sheets).map(([name, sheet]) => ({
      name,
      rows: Array.from(sheet['!data'] ?? [], (row?: CellObject[]) =>
        Array.from(row ?? [], showCell),
      ),
    }));
    return { ok: true, value };
  } catch (error) {
    return { ok: false, message: `The workbook cannot be read: ${errorMessage(error)}` };
  }
}

/** The format General shortens a number to fit its column, so that number is given with all 15 digits. */
function showCell(cell: CellObject | undefined): string {
  const { v: value = '', z: format = 'General', w: shown } = cell ?? {};
  return typeof value === 'number' && format === 'General'
    ? String(Number(value.toPrecision(15)))
    : (shown ?? String(value));
}

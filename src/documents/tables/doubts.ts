/** Signs that values which were read without trouble may not mean what they seem to. */
import type { Value } from './totals';

const DATE_NAME = /(\b|_)(date|day|datum|fecha|time|created|due)(\b|_)/i;
/** The numbers that a spreadsheet keeps for the days from 1954 to 2064. */
const SERIALS = { min: 20_000, max: 60_000 };

/** A spreadsheet writes a date as a count of days if its cell has lost its format. */
export function mayHoldDateSerials(
  name: string,
  rows: readonly Value[][],
  column: number,
): boolean {
  const isSerial = (value: Value | undefined): boolean =>
    typeof value === 'number' && value >= SERIALS.min && value <= SERIALS.max;
  return (
    DATE_NAME.test(name) &&
    rows.some((row) => isSerial(row[column])) &&
    rows.every((row) => row[column] === null || isSerial(row[column]))
  );
}

/** Whether the first row has neither a name nor a number, as a row of units under the header does. */
export function mayStartWithUnits([first, second]: readonly Value[][]): boolean {
  const hasNumber = (row: readonly Value[]): boolean =>
    row.some((value) => typeof value === 'number');
  return (
    !!first &&
    !!second &&
    /^([-([].*)?$/.test(String(first[0] ?? '')) &&
    !hasNumber(first) &&
    hasNumber(second)
  );
}

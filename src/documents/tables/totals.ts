/** Finds the rows that sum up other rows, and so would be counted twice. */
import type { Cell } from './grid';

export type Value = Cell | null;

export interface TotalRows {
  /** The indexes of the rows to set aside. */
  setAside: Set<number>;
  /** The rows that are called totals and are set aside, although their figures are not the sums of the rows above. */
  mismatched: number[];
  /** The rows that are kept, although they may be totals. */
  doubtful: number[];
}

const TOTAL_WORDS = String.raw`(?:grand |sub ?-?|sous-)?total(?:s|e|es|t|aux)?|sum|summe|gesamt(?:summe|ergebnis)?|insgesamt|zwischensumme|(?:sub)?totaal|suma?|soma|somme|summa|razem|celkem|toplam|итого|всего|合计|总计|合計|総計|小計|小计|합계`;
const EXACT_LABEL = new RegExp(`^(?:${TOTAL_WORDS})(?: général)? ?:?$`, 'iu');
const LABEL_WITH_WORDS = new RegExp(
  String.raw`^(?:${TOTAL_WORDS})[ :(]| (?:${TOTAL_WORDS}):?$|^(?:all|overall)\b`,
  'iu',
);
const STATISTIC = /^(average|avg|mean|median|min(imum)?|max(imum)?|count|durchschnitt|moyenne):?$/i;

/** The sums of each numeric column: since the last total, and of all data so far. */
interface Sums {
  part: number[];
  whole: number[];
  partCount: number;
}

/** `labelsOf` gives the texts of a row as they were written, which includes a label that stands in a column of numbers or dates. */
export function findTotalRows(
  rows: readonly Value[][],
  numeric: readonly number[],
  labelsOf: (index: number) => string[],
): TotalRows {
  const found: TotalRows = { setAside: new Set(), mismatched: [], doubtful: [] };
  if (numeric.length === 0) return found;
  const numberAt = (row: readonly Value[], column: number): number =>
    typeof row[column] === 'number' ? row[column] : 0;
  const zeros = (): number[] => numeric.map(() => 0);
  const sums: Sums = { part: zeros(), whole: zeros(), partCount: 0 };
  // Rounded figures may differ from their total by a little.
  const equalsSums = (row: readonly Value[], totals: readonly number[]): boolean =>
    numeric.some(
      (column, at) =>
        !!totals[at] &&
        Math.abs(numberAt(row, column) - (totals[at] ?? 0)) <=
          0.011 + Math.abs(totals[at] ?? 0) * 1e-9,
    );

  let lastData = rows.length - 1;
  while (lastData > 1 && labelsOf(lastData).some((label) => STATISTIC.test(label)))
    found.setAside.add(lastData--);

  for (const [index, row] of rows.entries()) {
    if (index > lastData) break;
    const labels = labelsOf(index);
    const isExact = labels.some((label) => EXACT_LABEL.test(label));
    const isLabelled = isExact || labels.some((label) => LABEL_WITH_WORDS.test(label));
    const isLast = index === lastData;
    const addsUp =
      (isLabelled || isLast) && (equalsSums(row, sums.part) || equalsSums(row, sums.whole));
    // A total may also stand above its rows.
    const leads =
      isLabelled &&
      index === 0 &&
      equalsSums(
        row,
        numeric.map((column) =>
          rows.reduce((sum, other) => sum + numberAt(other, column), -numberAt(row, column)),
        ),
      );
    const lacksLabels = labels.length === 0 && labelsOf(0).length > 0;

    if (
      (addsUp && (isLabelled || (lacksLabels && index > 1))) ||
      leads ||
      (isExact && isLast && labels.length === 1)
    ) {
      found.setAside.add(index);
      if (!addsUp && !leads) found.mismatched.push(index);
      [sums.part, sums.partCount] = [zeros(), 0];
      continue;
    }
    if (isExact || (addsUp && sums.partCount > 2) || (isLabelled && isLast))
      found.doubtful.push(index);
    sums.partCount++;
    for (const [at, column] of numeric.entries()) {
      sums.part[at] = (sums.part[at] ?? 0) + numberAt(row, column);
      sums.whole[at] = (sums.whole[at] ?? 0) + numberAt(row, column);
    }
  }
  return found;
}

/** Finds rows and a chart in a tool's result. */
import { isJsonObject, parseJson, type Json, type JsonObject } from '../../formats/json';

export type Cell = string | number | boolean | null;
type Row = Record<string, Cell>;

const CHART_TYPES = ['bar', 'line', 'scatter'] as const;

export interface ChartData {
  type: (typeof CHART_TYPES)[number];
  x: string;
  y: string;
  points: { x: string | number; y: number }[];
  /** How many rows have no number to draw. */
  skipped: number;
}

export interface TabularResult {
  columns: string[];
  rows: Row[];
  notes: string[];
  /** A chart, or why the chart that the tool asked for cannot be drawn. */
  chart?: ChartData | string;
}

const isRow = (value: Json): value is Row =>
  isJsonObject(value) &&
  Object.values(value).every((cell) => cell === null || typeof cell !== 'object');
const isRowList = (value: Json | undefined): value is Row[] =>
  Array.isArray(value) && value.length > 0 && value.every(isRow);

/** A result is tabular if it has `rows`, or has a `chart` and any list of flat objects. */
export function readTabularResult(content: string): TabularResult | undefined {
  const result = parseJson(content);
  if (!isJsonObject(result)) return undefined;
  const { chart, notes } = result;
  const rows = [result.rows, ...(chart ? Object.values(result) : [])].find(isRowList);
  if (!rows) return undefined;
  return {
    rows,
    columns: [...new Set(rows.flatMap((row) => Object.keys(row)))],
    notes: Array.isArray(notes) ? notes.filter((note) => typeof note === 'string') : [],
    ...(isJsonObject(chart) && { chart: readChart(chart, rows) }),
  };
}

function readChart({ type: typeName, x, y }: JsonObject, rows: readonly Row[]): ChartData | string {
  const type = CHART_TYPES.find((known) => known === typeName);
  if (!type) return `The chart's type must be one of: ${CHART_TYPES.join(', ')}.`;
  if (
    typeof x !== 'string' ||
    typeof y !== 'string' ||
    ![x, y].every((name) => rows.some((row) => name in row))
  )
    return "The chart's x and y must each name a column.";
  const points = rows.flatMap(({ [x]: across, [y]: up }) => {
    if (typeof up !== 'number' || (type === 'scatter' && typeof across !== 'number')) return [];
    return { x: typeof across === 'number' ? across : String(across ?? ''), y: up };
  });
  return points.length > 0
    ? { type, x, y, points, skipped: rows.length - points.length }
    : 'The chart has no numbers to draw.';
}

const collator = new Intl.Collator(undefined, { numeric: true });

/** Empty cells come last in both directions. */
export function sortRows(rows: readonly Row[], column: string, direction: 1 | -1): Row[] {
  return rows.toSorted(({ [column]: a = null }, { [column]: b = null }) => {
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    return (
      direction *
      (typeof a === 'number' && typeof b === 'number'
        ? a - b
        : collator.compare(String(a), String(b)))
    );
  });
}

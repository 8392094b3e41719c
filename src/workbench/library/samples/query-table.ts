import { rowsOf } from '../../../tools/gallery/csv-rows';

interface Query {
  file: string;
  measure: 'count' | 'sum' | 'mean' | 'min' | 'max';
  column?: string;
  group_by?: string;
  where?: Record<string, string | number>;
}

const MAX_GROUPS = 50;

export default async function (
  { file, measure, column, group_by, where = {} }: Query,
  { files }: ToolHost,
): Promise<object> {
  const rows = rowsOf(await files.read(file));
  const columns = (rows.next().value ?? []) as string[];
  function indexOf(name = ''): number {
    const index = columns.findIndex((other) => other.toLowerCase() === name.toLowerCase());
    if (index < 0) throw new Error(`Name a column. They are: ${columns.join(', ')}.`);
    return index;
  }
  const valueAt = measure === 'count' ? undefined : indexOf(column);
  const groupAt = group_by ? indexOf(group_by) : undefined;
  const tests = Object.entries(where).map(([name, value]) => ({
    at: indexOf(name),
    text: String(value).toLowerCase(),
  }));

  const groups = new Map<string, Record<'count' | 'sum' | 'min' | 'max', number>>();
  let skipped = 0;
  for (const row of rows) {
    if (!tests.every(({ at, text }) => row[at]?.toLowerCase() === text)) continue;
    const value = valueAt === undefined ? 1 : Number(row[valueAt] || NaN);
    const name = groupAt === undefined ? 'all' : (row[groupAt] ?? '');
    const { count, sum, min, max } = groups.get(name) ?? {
      count: 0,
      sum: 0,
      min: Infinity,
      max: -Infinity,
    };
    if (Number.isFinite(value))
      groups.set(name, {
        count: count + 1,
        sum: sum + value,
        min: Math.min(min, value),
        max: Math.max(max, value),
      });
    else skipped++;
  }
  const results = [...groups].map(([group, figures]) => ({
    group,
    value: Number(
      (measure === 'mean' ? figures.sum / figures.count : figures[measure]).toPrecision(12),
    ),
  }));
  return {
    largest_first: results.sort((a, b) => b.value - a.value).slice(0, MAX_GROUPS),
    ...(results.length > MAX_GROUPS && { groups_left_out: results.length - MAX_GROUPS }),
    ...(skipped > 0 && { rows_without_a_number: skipped }),
  };
}

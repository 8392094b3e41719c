interface Query {
  file: string;
  measure: 'count' | 'sum' | 'mean' | 'min' | 'max';
  column?: string;
  group_by?: string;
  where?: Record<string, string | number>;
}

const MAX_GROUPS = 50;
const FUNCTIONS = { count: 'COUNT', sum: 'SUM', mean: 'AVG', min: 'MIN', max: 'MAX' };

const quote = (text: string, mark = '"'): string =>
  mark + text.replaceAll(mark, mark + mark) + mark;

export default async function (
  { file, measure, column, group_by, where = {} }: Query,
  host: ToolHost,
): Promise<object> {
  const { tables, errors } = await host.tables.list();
  const table = tables.find((one) => one.file === file || one.name === file);
  if (!table)
    throw new Error(
      `There is no file ${file}. The files are: ${tables.map((one) => one.file).join(', ') || 'none'}. ${errors.join(' ')}`.trim(),
    );
  const { columns } = table;
  function findColumn(name = '', type?: string): string {
    const usable = columns.filter((one) => one.type === (type ?? one.type));
    const found = usable.find((one) => one.name.toLowerCase() === name.toLowerCase());
    if (!found)
      throw new Error(
        `Name a column${type ? ' of numbers' : ''}. They are: ${usable.map((one) => one.name).join(', ')}.`,
      );
    return quote(found.name);
  }

  const values = measure === 'count' ? '*' : findColumn(column, 'number');
  const tests = Object.entries(where).map(
    ([name, value]) => `${findColumn(name)} = ${quote(String(value), "'")}`,
  );
  const { rows, notes } = await host.tables.query(
    `SELECT ${group_by ? findColumn(group_by) : "'all'"} AS label, ${FUNCTIONS[measure]}(${values}) AS figure,
       COUNT(*) OVER () AS groups, SUM(COUNT(*) - COUNT(${values})) OVER () AS skipped
     FROM ${quote(table.name)} WHERE ${['TRUE', ...tests].join(' AND ')}
     GROUP BY 1 ORDER BY 2 DESC LIMIT ${MAX_GROUPS}`,
  );
  const { groups = 0, skipped = 0 } = rows[0] ?? {};
  return {
    largest_first: rows.map(({ label, figure }) => ({
      group: String(label ?? ''),
      value: figure === null ? null : Number(Number(figure).toPrecision(12)),
    })),
    ...(Number(groups) > MAX_GROUPS && { groups_left_out: Number(groups) - MAX_GROUPS }),
    ...(Number(skipped) > 0 && { rows_without_a_number: skipped }),
    ...(notes.length > 0 && { notes }),
    ...(rows.length > 1 && { chart: { type: 'bar', x: 'group', y: 'value' } }),
  };
}

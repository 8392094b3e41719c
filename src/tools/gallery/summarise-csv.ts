const quote = (name: string): string => `"${name.replaceAll('"', '""')}"`;

export default async function ({ name }: { name: string }, host: ToolHost): Promise<object> {
  const { tables, errors } = await host.tables.list();
  const table = tables.find(({ file }) => file === name);
  if (!table) {
    const files = tables.map(({ file }) => file).join(', ') || 'none';
    throw new Error(
      `There is no table in a file ${name}. The files with tables are: ${files}. ${errors.join(' ')}`,
    );
  }
  const select = async (what: string, rest = ''): Promise<Record<string, unknown>[]> =>
    (await host.tables.query(`SELECT ${what} FROM ${quote(table.name)} ${rest}`)).rows;

  const columns = [];
  for (const { name, type } of table.columns) {
    const column = quote(name);
    const empty = `COUNT(*) - COUNT(${column}) AS empty`;
    if (type === 'number') {
      const [figures] = await select(
        `${empty}, MIN(${column}) AS min, MAX(${column}) AS max, SUM(${column}) AS sum, AVG(${column}) AS mean`,
      );
      columns.push({ name, ...figures });
    } else {
      const [figures] = await select(`${empty}, COUNT(DISTINCT ${column}) AS "distinct"`);
      const commonest = await select(
        `${column} AS value, COUNT(*) AS times`,
        `WHERE ${column} NOTNULL GROUP BY 1 ORDER BY 2 DESC, MIN(rowid) LIMIT 5`,
      );
      columns.push({
        name,
        ...figures,
        commonest: Object.fromEntries(commonest.map(({ value, times }) => [String(value), times])),
      });
    }
  }
  return { rows: table.rows, columns, ...(table.notes.length > 0 && { notes: table.notes }) };
}

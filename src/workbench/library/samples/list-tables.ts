export default async function (_args: object, host: ToolHost): Promise<object[]> {
  const { tables, errors } = await host.tables.list();
  if (tables.length === 0)
    throw new Error(
      errors.join(' ') || 'There is no CSV file. Ask the user to upload one in the Files tab.',
    );
  const listed: object[] = errors.map((error) => ({ error }));
  for (const { name, file, columns, notes } of tables) {
    const { rows } = await host.tables.query(
      `SELECT * FROM "${name.replaceAll('"', '""')}" LIMIT 1`,
    );
    listed.push({
      file,
      columns: columns.map((column) => column.name),
      example: rows[0] && columns.map((column) => String(rows[0]?.[column.name] ?? '')),
      ...(notes.length > 0 && { notes }),
    });
  }
  return listed;
}

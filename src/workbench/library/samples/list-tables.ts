import { rowsOf } from '../../../tools/gallery/csv-rows';

export default async function (_args: object, { files }: ToolHost): Promise<object[]> {
  const tables = [];
  for (const { name } of await files.list()) {
    if (!/\.[ct]sv$/i.test(name)) continue;
    const [columns, example] = rowsOf(await files.read(name));
    tables.push({ file: name, columns, example });
  }
  if (tables.length === 0)
    throw new Error('There is no CSV file. Ask the user to upload one in the Files tab.');
  return tables;
}

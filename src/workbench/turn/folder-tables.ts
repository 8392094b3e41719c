import type { TextAttachment } from '../../agent';
import { isTable } from '../../documents/corpus';
import { isTableName } from '../../documents/names';
import type { BlobStore } from '../../tools/blob-store';
import type { TableAccess } from '../../tools/environment';
import { FailureError } from '../../tools/failure-error';
import type { DocumentServices } from './retrieval';

/** Gives tools the tables in a chat's folder and those that are attached, through the same reader as `query_sql`. */
export function createTableAccess(
  { engine }: DocumentServices,
  folder: BlobStore,
  attached: readonly TextAttachment[] = [],
): TableAccess {
  async function collect(): Promise<{ files: TextAttachment[]; errors: string[] }> {
    const files = attached.filter(isTable);
    const errors: string[] = [];
    for (const [name, blob] of await folder.all()) {
      // An attached table may have the user's corrections.
      if (!isTableName(name) || files.some((file) => file.name === name)) continue;
      const read = await (await engine()).extract(name, new Uint8Array(await blob.arrayBuffer()));
      if (read.ok) files.push(...read.value.map(({ attachment }) => attachment));
      else errors.push(read.message);
    }
    return { files, errors };
  }

  return {
    async list() {
      const { files, errors } = await collect();
      const listed =
        files.length > 0 ? await (await engine()).listTables(files) : { tables: [], errors: [] };
      const tables = listed.tables.map(({ name, file, rowCount, columns, notes }) => ({
        name,
        file,
        rows: rowCount,
        columns: columns.map(({ name, format, unit }) => ({
          name,
          type: format.replace(/-.*/, ''),
          ...(unit && { unit }),
        })),
        notes,
      }));
      return { tables, errors: [...errors, ...listed.errors] };
    },
    async query(sql) {
      const result = await (await engine()).query((await collect()).files, sql);
      if (!result.ok) throw new FailureError(result.failure);
      return { ...result.value };
    },
  };
}

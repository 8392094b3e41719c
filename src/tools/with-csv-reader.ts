import csvRows from './gallery/csv-rows.ts?raw';

/**
 * Inlines the CSV reader into a tool's source in place of its import, because a tool must be a
 * single file.
 */
export function withCsvReader(source: string): string {
  return source.replace(/^import .*csv-rows';\r?\n/, () => csvRows.replace('export ', ''));
}

import csvRows from './gallery/csv-rows.ts?raw';

/** A tool is one file, so the reader takes the place of its import. */
export function withCsvReader(source: string): string {
  return source.replace(/^import .*csv-rows';\r?\n/, () => csvRows.replace('export ', ''));
}

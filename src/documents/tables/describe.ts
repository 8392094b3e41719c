import { quoteName } from '../names';
import type { TableInfo } from './database';
import { isNumeric, type Column } from './table';

const MAX_DESCRIBED_COLUMNS = 60;

/** Describes tables to a model, in the form in which it has seen most tables. */
export function describeTables(tables: readonly TableInfo[]): string {
  return tables.map(describeTable).join('\n');
}

function describeTable({ plainName, columns, rowCount, notes }: TableInfo): string {
  const more = columns.length - MAX_DESCRIBED_COLUMNS;
  return [
    `CREATE TABLE ${plainName} ( -- ${rowCount} rows`,
    ...columns.slice(0, MAX_DESCRIBED_COLUMNS).map(describeColumn),
    ...(more > 0 ? [`  -- and ${more} more columns`] : []),
    ');',
    ...notes.map((note) => `-- ${note}`),
  ].join('\n');
}

function describeColumn(column: Column): string {
  const { name, format, unit, example, choices } = column;
  const quoteValue = (value: string | number | null): string =>
    typeof value === 'string' ? `'${value.replace(/\s+/g, ' ')}'` : String(value);
  const remarks = [
    format.startsWith('date') && 'a date',
    unit && `in ${unit}`,
    choices
      ? `one of ${choices.map(quoteValue).join(', ')}`
      : example && `such as ${quoteValue(example.value)}`,
  ].filter(Boolean);
  return `  ${quoteName(name)} ${isNumeric(column) ? 'REAL' : 'TEXT'},${remarks.length > 0 ? ` -- ${remarks.join(', ')}` : ''}`;
}

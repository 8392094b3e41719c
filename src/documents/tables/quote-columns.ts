import { quoteName } from '../names';

const QUOTED = /('[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\])/;
const WORD = /[\p{L}\p{N}]+/gu;

/** Models often write the column "Unit Price" as `Unit Price` or `unit_price`. This puts the quoted name in place of such spellings. */
export function quoteColumns(sql: string, columns: readonly string[]): string {
  const toKey = (name: string): string => (name.match(WORD) ?? []).join('').toLowerCase();
  const isAlone = (name: string): boolean =>
    columns.every((other) => other === name || toKey(other) !== toKey(name));
  const names = columns
    .filter((name) => /^\p{L}[\p{L}\p{N}]*([ -][\p{L}\p{N}]+)+$/u.test(name) && isAlone(name))
    .sort((a, b) => b.length - a.length);
  if (names.length === 0) return sql;
  const spellings = names.map((name) => name.replace(/[ -]/g, '[$&_]?')).join('|');
  const pattern = new RegExp(`(?<![\\p{L}\\p{N}_])(?:${spellings})(?![\\p{L}\\p{N}_])`, 'giu');
  const quote = (written: string): string =>
    quoteName(names.find((name) => toKey(name) === toKey(written)) ?? written);
  return sql
    .split(QUOTED)
    .map((part, index) => (index % 2 === 0 ? part.replace(pattern, quote) : part))
    .join('');
}

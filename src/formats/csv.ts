/**
 * Formats rows as CSV that is safe to open in a spreadsheet. A byte-order mark says that it is UTF-8,
 * and a text that would run as a formula gets a leading quote.
 */
export function formatCsv(rows: readonly (readonly (string | number)[])[]): string {
  const formatCell = (cell: string | number): string =>
    typeof cell === 'number'
      ? String(cell)
      : `"${cell.replace(/^(?=\s*[=+\-@＝＋－＠]|[\t\r\n])/, "'").replaceAll('"', '""')}"`;
  return `\uFEFF${rows.map((row) => `${row.map(formatCell).join()}\r\n`).join('')}`;
}

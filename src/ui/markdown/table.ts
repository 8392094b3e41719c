import type { Tokenizer, Tokens } from 'marked';

const ESCAPE_OR_BAR = /\\.|\|/g;
/** The same, but code and formulas are passed over whole. */
const SPAN_OR_BAR = /`[^`]*`|\$(?:[^\s$][^$]*[^\s$]| [^$]+ )\$(?!\d)|\\\(.*?\\\)|\\.|\|/g;

/** Reads a table as Marked does, except that no cell is dropped. A row with too many cells widens the table. */
export function readTable(this: Tokenizer, source: string): Tokens.Table | undefined {
  const [raw, headerLine = '', delimiterLine = '', body = ''] =
    this.rules.block.table.exec(source) ?? [];
  if (!raw || !/[:|]/.test(delimiterLine)) return undefined;
  const align = splitRow(delimiterLine, ESCAPE_OR_BAR).map(readAlignment);
  const header = readCells(headerLine, align.length);
  if (header.length !== align.length) return undefined;

  const lines = body.split('\n').filter((line) => line.trim());
  const rows = lines.map((line) => readCells(line, align.length));
  const width = rows.reduce((widest, { length }) => Math.max(widest, length), align.length);
  const toCells = (texts: string[], length: number): Tokens.TableCell[] =>
    Array.from({ length }, (_, column) => {
      const text = texts[column] ?? '';
      const tokens = this.lexer.inline(text);
      return { text, tokens, header: texts === header, align: align[column] ?? null };
    });
  return {
    type: 'table',
    raw: raw.replace(/\n+$/, ''),
    align,
    header: toCells(header, width),
    rows: rows.map((row) => toCells(row, Math.max(row.length, align.length))),
  };
}

/** Models rarely escape a bar in a formula or in code. That shows as a row with too many cells. */
function readCells(line: string, width: number): string[] {
  const cells = splitRow(line, ESCAPE_OR_BAR);
  return cells.length > width ? splitRow(line, SPAN_OR_BAR) : cells;
}

function splitRow(line: string, pattern: RegExp): string[] {
  const cells = line
    .replace(pattern, (match) => (match === '|' ? '\n' : match))
    .split('\n')
    .map((cell) => cell.trim().replaceAll('\\|', '|'));
  return cells.slice(cells[0] ? 0 : 1, cells.at(-1) ? undefined : -1);
}

function readAlignment(delimiter: string): Tokens.TableCell['align'] {
  if (delimiter.endsWith(':')) return delimiter.startsWith(':') ? 'center' : 'right';
  return delimiter.startsWith(':') ? 'left' : null;
}

import { Parser } from 'htmlparser2';

const UNSEEN = new Set(['script', 'style', 'template', 'svg', 'noscript']);
const PARAGRAPHS =
  /^(p|h[1-6]|title|table|dl|pre|blockquote|section|article|header|footer|figure|hr)$/;
const LINES = /^(div|br|tr|li|dt|dd|caption|option|nav|main|aside)$/;
/** Without a limit, deeply nested lists would make the text far longer than the page. */
const MAX_INDENTS = 8;

const parseInteger = (text: string): number | undefined =>
  /^\s*-?\d/.test(text) ? parseInt(text) : undefined;

/** Gives a page's text, with Markdown's marks for headings, lists and the cells of tables. Nothing is fetched or run. */
export function extractHtml(html: string): string {
  const parts: string[] = [];
  const depths = { unseen: 0, pre: 0, cell: 0 };
  /** The line breaks that are owed before the next text, and the mark that begins its line. */
  let [breaks, mark] = [0, ''];
  /** The open lists, outermost first. A numbered list has the number of its next item. */
  const lists: { next?: number }[] = [];

  function markItem(value: number | undefined): string {
    const list = lists.at(-1);
    const indent = '  '.repeat(Math.min(Math.max(0, lists.length - 1), MAX_INDENTS));
    if (list?.next === undefined) return `${indent}- `;
    const number = value ?? list.next;
    list.next = number + 1;
    return `${indent}${number}. `;
  }

  function onTag(
    name: string,
    step: 1 | -1,
    { start = '', value = '' }: Record<string, string> = {},
  ): void {
    const isList = name === 'ul' || name === 'ol';
    if (isList && step < 0) lists.pop();
    const isParagraph = PARAGRAPHS.test(name) || (isList && lists.length === 0);
    if (isList && step > 0) lists.push(name === 'ol' ? { next: parseInteger(start) ?? 1 } : {});
    if (UNSEEN.has(name)) depths.unseen += step;
    if (name === 'pre') depths.pre += step;
    if (name === 'td' || name === 'th') {
      depths.cell += step;
      if (step < 0) write(' | ');
    } else if (isParagraph || LINES.test(name)) {
      // A row stays on one line, whatever its cells hold.
      if (depths.cell > 0 && name !== 'tr') write(' ');
      else breaks = Math.max(breaks, isParagraph ? 2 : 1);
    }
    if (name === 'li') mark = step > 0 ? markItem(parseInteger(value)) : '';
    if (/^h[1-6]$/.test(name)) mark = step > 0 ? `${'#'.repeat(Number(name[1]))} ` : '';
  }

  function write(text: string): void {
    const isAtSpace = breaks > 0 || /\s$/.test(parts.at(-1) ?? ' ');
    const kept = isAtSpace && depths.pre === 0 ? text.trimStart() : text;
    if (depths.unseen > 0 || !kept) return;
    parts.push('\n'.repeat(breaks) + mark + kept);
    [breaks, mark] = [0, ''];
  }

  new Parser({
    onopentag(name, attributes) {
      onTag(name, 1, attributes);
      if (attributes.alt) write(`[${attributes.alt}]`);
    },
    onclosetag: (name) => onTag(name, -1),
    ontext: (text) => write(depths.pre > 0 ? text : text.replace(/\s+/g, ' ')),
  }).end(html);
  return parts.join('').replace(/ \n/g, '\n').trim();
}

import { PAGE_BREAK, type DocumentPassage, type TextAttachment } from '../../agent';

const PASSAGE_LENGTH = 800;
/** A passage begins about this far before the end of the last, so that a fact on the border is whole in one of them. */
const OVERLAP = 120;
/** The places to cut, from the best to the worst. */
const BREAKS = [/\n\n/g, /[.!?]\s|[。！？]/g, /\n/g, /\s/g];
/** A document without pages is read in parts of this length. */
const PART_LENGTH = 3000;
const MAX_HEADING_LENGTH = 100;
/** A snippet ends with the sentence that takes it past this length, so it has about two sentences. */
const MIN_SNIPPET_LENGTH = 160;

export interface IndexedPassage extends DocumentPassage {
  /** The heading that the passage stands under, if that is not its own first line. */
  heading?: string;
}

export const hasPages = ({ name, text }: TextAttachment): boolean =>
  text.includes(PAGE_BREAK) || /\.pdf$/i.test(name);

/** A document's own pages, or else parts of about a page's length. */
export function splitIntoPages(document: TextAttachment): string[] {
  return hasPages(document) ? document.text.split(PAGE_BREAK) : cut(document.text, PART_LENGTH, 0);
}

/** No passage runs over the end of a page, so each has one page number. */
export function splitIntoPassages(document: TextAttachment): IndexedPassage[] {
  const isPaged = hasPages(document);
  return document.text.split(PAGE_BREAK).flatMap((pageText, index) => {
    const [firstLine = ''] = pageText
      .trimStart()
      .slice(0, MAX_HEADING_LENGTH + 1)
      .split('\n', 1);
    let heading = firstLine.length <= MAX_HEADING_LENGTH ? firstLine : '';
    return cut(pageText, PASSAGE_LENGTH, OVERLAP).map((text) => {
      const passage = {
        document: document.name,
        ...(isPaged && { page: index + 1 }),
        text,
        ...(heading && !text.startsWith(heading) && { heading }),
      };
      heading = text.match(/^#{1,6} .{1,100}$/gm)?.at(-1) ?? heading;
      return passage;
    });
  });
}

/**
 * Splits a passage into the texts that are embedded, each under the passage's heading. The vector of a
 * whole passage stands for its general subject, and is far from a question about one of its facts.
 */
export function splitIntoSnippets({ heading, text }: IndexedPassage): string[] {
  const [firstLine = '', ...otherLines] = text.split('\n');
  const startsWithHeading =
    !heading && otherLines.length > 0 && firstLine.length <= MAX_HEADING_LENGTH;
  const [title, body] = startsWithHeading ? [firstLine, otherLines.join(' ')] : [heading, text];
  const snippets = [''];
  for (const sentence of body.replace(/\s+/g, ' ').split(/(?<=[.!?] |[。！？])/)) {
    const last = snippets.pop() ?? '';
    snippets.push(...(last.length < MIN_SNIPPET_LENGTH ? [last + sentence] : [last, sentence]));
  }
  return snippets.map((snippet) => (title ? `${title}: ${snippet}` : snippet).trim());
}

function cut(text: string, length: number, overlap: number): string[] {
  const parts: string[] = [];
  for (let start = 0; start < text.length;) {
    // A short rest stays with the part before it.
    const isLast = text.length - start <= length * 1.25;
    const end = isLast ? text.length : findBreak(text, start + length / 2, start + length);
    parts.push(text.slice(start, end).trim());
    start = isLast || overlap === 0 ? end : findBreak(text, end - overlap * 2, end - overlap / 2);
  }
  return parts.filter(Boolean);
}

/** The position after the last good place to cut between two positions. */
function findBreak(text: string, from: number, to: number): number {
  const window = text.slice(from, to);
  for (const pattern of BREAKS) {
    const last = [...window.matchAll(pattern)].at(-1);
    if (last) return from + last.index + last[0].length;
  }
  return /[\udc00-\udfff]/.test(text.charAt(to)) ? to + 1 : to;
}

import { Marked, type MarkedToken } from 'marked';

const off = (): undefined => undefined;

/**
 * HTML is text. So is the definition of a link, which would vanish and could change a block that
 * is already drawn.
 */
const markdown = new Marked({ breaks: true, tokenizer: { html: off, tag: off, def: off } });

export function blocksOf(text: string): MarkedToken[] {
  return markdown.lexer(text) as MarkedToken[];
}

import { lex, type MarkdownToken } from './syntax';

/**
 * Splits a growing text into blocks, and reads only its unfinished end again. A finished block
 * is the same object as before, so nothing draws it again.
 */
export class BlockParser {
  #text = '';
  #finished: MarkdownToken[] = [];
  /** The text after the finished blocks. */
  #rest = '';

  parse(text: string): MarkdownToken[] {
    if (!text.startsWith(this.#text)) [this.#text, this.#rest, this.#finished] = ['', '', []];
    // A final \r waits: with a \n after it, the two are one line end.
    const taken = text.replace(/\r$/, '');
    this.#rest += taken.slice(this.#text.length).replace(/\r\n?/g, '\n');
    this.#text = taken;

    const blocks = lex(this.#rest);
    const finished = blocks.slice(0, countFinished(blocks));
    const source = finished.map(({ raw }) => raw).join('');
    const all = [...this.#finished, ...blocks];
    // The library's account of a block's source is not always exact. Then nothing is let go of.
    if (this.#rest.startsWith(source)) {
      this.#finished = all.slice(0, this.#finished.length + finished.length);
      this.#rest = this.#rest.slice(source.length);
    }
    return all;
  }
}

/**
 * What comes before a blank line is finished once a whole line has followed that does not belong to
 * it. A line that is still being written may yet turn out to go on with a list.
 */
function countFinished(blocks: MarkdownToken[]): number {
  let after = '';
  const gap = blocks.findLastIndex(({ type, raw }, at) => {
    // The rest of a line that holds an empty list item is a space too.
    const isBlank =
      type === 'space' && /\n\s*\n/.test(`${blocks[at - 1]?.raw.at(-1) ?? '\n'}${raw}`);
    if (isBlank && after.trimStart().includes('\n')) return true;
    after = raw + after;
    return false;
  });
  return gap + 1;
}

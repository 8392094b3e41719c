import { lex, type MarkdownToken } from './syntax';

/**
 * Splits a growing text into blocks, and parses only its unfinished end again. A finished block
 * stays the same object, so that it is not redrawn.
 */
export class BlockParser {
  #text = '';
  #finished: MarkdownToken[] = [];
  /** The text after the finished blocks. */
  #rest = '';

  parse(text: string): MarkdownToken[] {
    if (!text.startsWith(this.#text)) {
      this.#text = '';
      this.#rest = '';
      this.#finished = [];
    }
    // A final \r is left for the next call, because it forms one line ending with a \n that
    // follows.
    const complete = text.replace(/\r$/, '');
    this.#rest += complete.slice(this.#text.length).replace(/\r\n?/g, '\n');
    this.#text = complete;

    const blocks = lex(this.#rest);
    const finished = blocks.slice(0, countFinished(blocks));
    const source = finished.map(({ raw }) => raw).join('');
    const all = [...this.#finished, ...blocks];
    // Marked's `raw` does not always match the source. When it does not, no block is marked as
    // finished.
    if (this.#rest.startsWith(source)) {
      this.#finished = all.slice(0, this.#finished.length + finished.length);
      this.#rest = this.#rest.slice(source.length);
    }
    return all;
  }
}

/**
 * Counts the finished blocks. The blocks before a blank line are finished once a complete line has
 * followed that does not belong to them. An incomplete line may still turn out to continue a list.
 */
function countFinished(blocks: MarkdownToken[]): number {
  let after = '';
  const lastGap = blocks.findLastIndex(({ type, raw }, index) => {
    // Marked also reports the rest of an empty list item's line as space, and that is not a blank
    // line.
    const isBlank =
      type === 'space' && /\n\s*\n/.test(`${blocks[index - 1]?.raw.at(-1) ?? '\n'}${raw}`);
    if (isBlank && after.trimStart().includes('\n')) return true;
    after = raw + after;
    return false;
  });
  return lastGap + 1;
}

/**
 * Each character shifts the 16-bit hash by 4 bits, so the hash depends on the last four characters
 * only.
 */
const GRAM_LENGTH = 4;
const TABLE_SIZE = 2 ** 16;

const rollHash = (hash: number, code: number): number =>
  ((hash << 4) ^ Math.imul(code, 40_503)) & (TABLE_SIZE - 1);

/**
 * A Bloom-style filter of the four-character sequences in some texts. It rules out most words
 * without a search, so many rules cost little more than one pass over a long history.
 */
export class SubstringFilter {
  readonly #seen = new Uint8Array(TABLE_SIZE);

  constructor(texts: readonly string[]) {
    const seen = this.#seen;
    for (const text of texts)
      for (let index = 0, hash = 0; index < text.length; index++) {
        hash = rollHash(hash, text.charCodeAt(index));
        seen[hash] = 1;
      }
  }

  /** Gives false only if no text contains the word. */
  mayContain(word: string): boolean {
    for (let index = 0, hash = 0; index < word.length; index++) {
      hash = rollHash(hash, word.charCodeAt(index));
      if (index >= GRAM_LENGTH - 1 && !this.#seen[hash]) return false;
    }
    return true;
  }
}

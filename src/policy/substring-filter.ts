/** Each character moves the hash on by a quarter of its width, so it is of the last four. */
const RUN = 4;
const SIZE = 2 ** 16;

const next = (hash: number, code: number): number =>
  ((hash << 4) ^ Math.imul(code, 40_503)) & (SIZE - 1);

/**
 * Knows which runs of four characters some texts have. That rules out most words without a search,
 * so that many rules cost little more than one reading of a long history.
 */
export class SubstringFilter {
  readonly #seen = new Uint8Array(SIZE);

  constructor(texts: readonly string[]) {
    const seen = this.#seen;
    for (const text of texts)
      for (let at = 0, hash = 0; at < text.length; at++)
        seen[(hash = next(hash, text.charCodeAt(at)))] = 1;
  }

  /** False only if no text holds the word. */
  mayContain(word: string): boolean {
    for (let at = 0, hash = 0; at < word.length; at++) {
      hash = next(hash, word.charCodeAt(at));
      if (at >= RUN - 1 && !this.#seen[hash]) return false;
    }
    return true;
  }
}

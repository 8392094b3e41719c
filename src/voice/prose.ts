const FENCE = /^[\s>]*(?:(?:[-*+]|\d+[.)]) +)*(`{3,}(?!.*`)|~{3,})/;
const FENCE_END = /^[\s>]*(`+|~+)\s*$/;
const ITEM = /^\s*(?:[-*+]|\d+[.)]) /;
const INDENT = /^(?: {4}| {0,3}\t)/;
const CALL = /^\s*<tool_call>/;
const JSON_LINE = /^\s*\[?\{\s*"/;
const JSON_START = /^(?:\[?\{|\[)\s*$/;
const JSON_END = /^[}\]]/;

/** Formulas, and calls that were written as text: how the first line starts, and what the last holds. */
const BLOCKS = [
  [/^[\s>]*\$\$/, '$$'],
  [/^[\s>]*\\\[\s*$/, '\\]'],
  [CALL, '</tool_call>'],
] as const;

type IsLast = (line: string) => boolean;

/** For the first line of a block of several, what tells its last. */
function blockFrom(line: string): IsLast | undefined {
  const fence = FENCE.exec(line)?.[1];
  if (fence) return (next) => !!FENCE_END.exec(next)?.[1]?.startsWith(fence);
  // An empty line ends it too, in case it was no JSON.
  if (JSON_START.test(line)) return (next) => JSON_END.test(next) || !next.trim();
  const block = BLOCKS.find(([start]) => start.test(line));
  if (!block || line.replace(block[0], '').includes(block[1])) return undefined;
  return (next) => next.includes(block[1]);
}

/** Tells the lines of a reply that are prose from those of code, JSON and formulas. */
export class ProseFilter {
  #isLast?: IsLast;
  /** In these, an indented line is no code. */
  #inParagraph = false;
  #inList = false;

  /** The line may be unfinished. */
  isProse(line: string): boolean {
    const isCode = INDENT.test(line) && !this.#inParagraph && !this.#inList;
    return (
      !this.#isLast && !isCode && !blockFrom(line) && !CALL.test(line) && !JSON_LINE.test(line)
    );
  }

  /** Is given each line once it is whole. */
  finishLine(line: string): void {
    const isProse = this.isProse(line);
    if (!this.#isLast) this.#isLast = blockFrom(line);
    else if (this.#isLast(line)) this.#isLast = undefined;
    this.#inParagraph = isProse && /^\s*[^\s#]/.test(line);
    if (isProse && /\S/.test(line))
      this.#inList = ITEM.test(line) || (this.#inList && /^\s/.test(line));
  }
}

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

type BlockEndTest = (line: string) => boolean;

/** If the line starts a block of several lines, returns the test for the block's last line. */
function detectBlockStart(line: string): BlockEndTest | undefined {
  const fence = FENCE.exec(line)?.[1];
  if (fence) return (next) => !!FENCE_END.exec(next)?.[1]?.startsWith(fence);
  // An empty line also ends the block, in case the block was not JSON after all.
  if (JSON_START.test(line)) return (next) => JSON_END.test(next) || !next.trim();
  const block = BLOCKS.find(([start]) => start.test(line));
  if (!block || line.replace(block[0], '').includes(block[1])) return undefined;
  return (next) => next.includes(block[1]);
}

/** Tells the lines of a reply that are prose from those of code, JSON and formulas. */
export class ProseFilter {
  #endsBlock?: BlockEndTest;
  /** Inside a paragraph or a list, an indented line is not code. */
  #inParagraph = false;
  #inList = false;

  /** The line may be unfinished. */
  isProse(line: string): boolean {
    const isCode = INDENT.test(line) && !this.#inParagraph && !this.#inList;
    return (
      !this.#endsBlock &&
      !isCode &&
      !detectBlockStart(line) &&
      !CALL.test(line) &&
      !JSON_LINE.test(line)
    );
  }

  /** Must be called with each line once it is complete. */
  finishLine(line: string): void {
    const isProse = this.isProse(line);
    if (!this.#endsBlock) this.#endsBlock = detectBlockStart(line);
    else if (this.#endsBlock(line)) this.#endsBlock = undefined;
    this.#inParagraph = isProse && /^\s*[^\s#]/.test(line);
    if (isProse && /\S/.test(line))
      this.#inList = ITEM.test(line) || (this.#inList && /^\s/.test(line));
  }
}

import { Lexer, Marked, type MarkedToken, type Token, type TokenizerExtension } from 'marked';

export interface Formula {
  type: 'formula';
  raw: string;
  tex: string;
  display: boolean;
}

export type MarkdownToken = MarkedToken | Formula;

/**
 * Pairing markup characters takes quadratic time, so a block with more than this many is shown as
 * plain text.
 */
const MAX_MARKS = 1000;
/** Deeper nesting is of no use, and could overflow the stack when it is drawn. */
const MAX_DEPTH = 32;

/** `$$` or `\[` on a line of its own. Like a code fence, it runs to the end until it is closed. */
const FORMULA_BLOCK = /^ {0,3}(?:\$\$ *\n([^]*?)(\$\$|$)|\\\[ *\n([^]*?)(\\\]|$))/;
const DISPLAY = /^\$\$([^$`]+)\$\$|^\\\[([^`]*?[\\^_=+][^`]*?)\\\]/;
/** Pandoc's rule tells a formula from prices: no space inside either `$`, and no digit after the second. */
const INLINE =
  /^\$(?![\s$])((?:\\[^\n]|[^\\$`\n])*?(?:\\\S|[^\s\\$`]))\$(?![\w{(])|^\\\(([^`\n]+?)\\\)/;
/** An amount and then words, as in `$30, or 5$`. */
const PRICES = /^\$\d[^\\]*\s[a-z]{2,}\s/;
/** Longer than any formula, and short enough that looking for an end from every start stays cheap. */
const MAX_FORMULA_LENGTH = 2000;

const formulaBlock: TokenizerExtension = {
  name: 'formula',
  level: 'block',
  // A formula may directly follow a line of text. The search stops at the end of the paragraph.
  start(source) {
    const found = /\n(?: {0,3}(\$\$|\\\[) *)?\n/.exec(source);
    return found?.[1] ? found.index + 1 : undefined;
  },
  tokenizer(source) {
    const [raw, dollars, , brackets] = FORMULA_BLOCK.exec(source) ?? [];
    return raw
      ? ({ type: 'formula', raw, tex: dollars ?? brackets ?? '', display: true } satisfies Formula)
      : undefined;
  },
};

const formulaInline: TokenizerExtension = {
  name: 'formula',
  level: 'inline',
  start: (source) => /\$|\\[([]/.exec(source)?.index,
  tokenizer(source) {
    if (source[0] !== '$' && source[0] !== '\\') return undefined;
    const near = source.slice(0, MAX_FORMULA_LENGTH);
    const display = DISPLAY.exec(near);
    const [raw, dollars, brackets] = display ?? INLINE.exec(near) ?? [];
    if (!raw || PRICES.test(raw)) return undefined;
    return {
      type: 'formula',
      raw,
      tex: dollars ?? brackets ?? '',
      display: !!display,
    } satisfies Formula;
  },
};

const disabled = (): undefined => undefined;

const { defaults } = new Marked({
  breaks: true,
  extensions: [formulaBlock, formulaInline],
  // HTML is shown as text. So are link definitions, which would otherwise vanish and change blocks
  // that are already drawn.
  tokenizer: { html: disabled, tag: disabled, def: disabled },
});

class BoundedLexer extends Lexer {
  override inlineTokens(source: string, tokens: Token[] = []): Token[] {
    const marks = source.length > MAX_MARKS ? (source.match(/[*_~`[$\\]/g)?.length ?? 0) : 0;
    if (marks <= MAX_MARKS) return super.inlineTokens(source, tokens);
    tokens.push({ type: 'escape', raw: source, text: source });
    return tokens;
  }
}

function nestsTooDeeply(token: Token, depthLeft = MAX_DEPTH): boolean {
  const { tokens = [], items = tokens } = token as { tokens?: Token[]; items?: Token[] };
  return items.some((child) => depthLeft === 0 || nestsTooDeeply(child, depthLeft - 1));
}

const toVerbatim = (raw: string): MarkdownToken => ({
  type: 'paragraph',
  raw,
  text: raw,
  tokens: [{ type: 'escape', raw, text: raw }],
});

/** Splits a text with `\n` line endings into blocks. Text that cannot be parsed stays as written. */
export function lex(text: string): MarkdownToken[] {
  try {
    const blocks = new BoundedLexer(defaults).lex(text);
    return blocks.map((block) =>
      nestsTooDeeply(block) ? toVerbatim(block.raw) : (block as MarkdownToken),
    );
  } catch {
    return [toVerbatim(text)];
  }
}

/** Compiles Marked's patterns ahead of time. Compiling them on first use would delay the first token. */
export function warmUp(): void {
  lex('# A\n\nB **c** *d* `e`\nF\n\n- G\n- H\n\nI');
}

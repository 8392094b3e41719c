import { Lexer, Marked, type MarkedToken, type Token } from 'marked';
import cjkFriendly from 'marked-cjk-friendly';
import { formulaBlock, formulaInline, type Formula } from './formula';
import { allowedTag, multiplication, type SubOrSuperscript } from './inline-syntax';
import { definition, reference, type Definition, type Reference } from './references';
import { readTable } from './table';

export type MarkdownToken = MarkedToken | Formula | SubOrSuperscript | Reference | Definition;

/**
 * Pairing markup characters takes quadratic time, so a block with more than this many is shown as
 * plain text.
 */
const MAX_MARKS = 1000;
/** Deeper nesting is of no use, and could overflow the stack when it is drawn. */
const MAX_DEPTH = 32;

const disabled = (): undefined => undefined;

const { defaults } = new Marked(cjkFriendly(), {
  breaks: true,
  extensions: [formulaBlock, formulaInline, definition, reference, allowedTag, multiplication],
  tokenizer: {
    // HTML is shown as text.
    html: disabled,
    tag: disabled,
    // Marked's own link definitions would vanish, and would change blocks that are already drawn.
    def: disabled,
    table: readTable,
    // One tilde means a range or "about", so only two strike out. `false` passes the text on to Marked.
    del: (source) => (source.startsWith('~~') ? false : undefined),
  },
});

class BoundedLexer extends Lexer {
  override inlineTokens(source: string, tokens: Token[] = []): Token[] {
    const marks = source.length > MAX_MARKS ? (source.match(/[*_~`[$\\<]/g)?.length ?? 0) : 0;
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

import type { TokenizerExtension } from 'marked';

export interface Formula {
  type: 'formula';
  raw: string;
  tex: string;
  display: boolean;
}

/** `$$` or `\[` on a line of its own. Like a code fence, it runs to the end until it is closed. */
const FORMULA_BLOCK = /^ {0,3}(?:\$\$ *\n([^]*?)(\$\$|$)|\\\[ *\n([^]*?)(\\\]|$))/;
const DISPLAY = /^\$\$([^$`]+)\$\$|^\\\[([^`]*?[\\^_=+][^`]*?)\\\]/;
/** Pandoc's rule tells a formula from prices: no space inside either `$`, and no digit after the second. */
const INLINE =
  /^\$(?![\s$])((?:\\[^\n]|[^\\$`\n])*?(?:\\\S|[^\s\\$`]))\$(?![\w{(])|^\\\(([^`\n]+?)\\\)/;
/** With a space inside each `$`, as in `$ x + 1 $`. */
const PADDED = /^\$ ([^$`\n]+) \$(?! ?\d)/;
/** An amount and then words, as in `$30, or 5$`. Chinese, Japanese and Korean need no space before a word. */
const PRICES = /^\$\d[^\\]*(\s[a-z]{2,}\s|[\u3000-\u9fff\uac00-\ud7af\uff00-\uffef])/;
/** Longer than any formula, and short enough that looking for an end from every start stays cheap. */
const MAX_FORMULA_LENGTH = 2000;

export const formulaBlock: TokenizerExtension = {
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

export const formulaInline: TokenizerExtension = {
  name: 'formula',
  level: 'inline',
  start: (source) => /\$|\\[([]/.exec(source)?.index,
  tokenizer(source) {
    if (source[0] !== '$' && source[0] !== '\\') return undefined;
    const near = source.slice(0, MAX_FORMULA_LENGTH);
    const display = DISPLAY.exec(near);
    const [raw, dollars, brackets] = display ?? INLINE.exec(near) ?? matchPadded(near) ?? [];
    if (!raw || PRICES.test(raw)) return undefined;
    return {
      type: 'formula',
      raw,
      tex: dollars ?? brackets ?? '',
      display: !!display,
    } satisfies Formula;
  },
};

/** Prices and shell prompts are padded too, so the text must have a variable or a command, and no plain word. */
function matchPadded(source: string): RegExpExecArray | undefined {
  const match = PADDED.exec(source) ?? undefined;
  const tex = match?.[1] ?? '';
  const word = /[\\^_=]/.test(tex) ? /\p{L}{4}|\b(and|or)\b/u : /\p{L}{2}/u;
  return /[a-z]/i.test(tex) && !word.test(tex.replace(/\\[a-z]+|\{[^}]*\}/gi, ' '))
    ? match
    : undefined;
}

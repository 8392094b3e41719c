import type { Token, TokenizerExtension } from 'marked';

export interface SubOrSuperscript {
  type: 'sub' | 'sup';
  raw: string;
  tokens: Token[];
}

/** Markdown has no syntax for a line break in a table, or for a subscript, so models write these tags. */
export const allowedTag: TokenizerExtension = {
  name: 'allowedTag',
  level: 'inline',
  tokenizer(source) {
    const [raw, tag, text = ''] = /^<br ?\/?>|^<(su[bp])>([^<]{1,200})<\/\1>/i.exec(source) ?? [];
    if (!raw) return undefined;
    if (!tag) return { type: 'br', raw };
    return { type: tag.toLowerCase(), raw, tokens: this.lexer.inlineTokens(text) };
  },
};

/** Keeps the stars of `2*3*4` and `2**3`, which would otherwise start emphasis and vanish. */
export const multiplication: TokenizerExtension = {
  name: 'multiplication',
  level: 'inline',
  tokenizer(source, tokens) {
    if (source[0] !== '*') return undefined;
    const before = tokens.at(-1)?.raw.at(-1) ?? ' ';
    const match = /^[\w)\]](\*)[\w(]|^[\w)\]](\*\*)[\d(]/.exec(before + source.slice(0, 3));
    const stars = match?.[1] ?? match?.[2];
    return stars ? { type: 'escape', raw: stars, text: stars } : undefined;
  },
};

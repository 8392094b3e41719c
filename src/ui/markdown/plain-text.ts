import { Lexer, type Token } from 'marked';

function collectWords(token: Token): string {
  const {
    tokens,
    items,
    header,
    text = '',
  } = token as { tokens?: Token[]; items?: Token[]; header?: Token[]; text?: string };
  const blocks = items ?? header;
  if (blocks) return `${blocks.map(collectWords).join(' ')} `;
  const words = tokens?.map(collectWords).join('') ?? text;
  return ['space', 'br', 'heading', 'paragraph', 'code'].includes(token.type) ? `${words} ` : words;
}

/** The words of a Markdown text without its marks, for a line of a list. Of a table, only the header is kept. */
export const toPlainText = (markdown: string): string =>
  Lexer.lex(markdown).map(collectWords).join('').replace(/\s+/g, ' ').trim();

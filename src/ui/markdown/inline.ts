import type { MarkdownToken } from './syntax';

/** Parses a link's address. Returns nothing unless the protocol is http, https or mailto. */
export function parseSafeUrl(href: string): URL | undefined {
  const url = URL.canParse(href) ? new URL(href) : undefined;
  return url && ['http:', 'https:', 'mailto:'].includes(url.protocol) ? url : undefined;
}

const ENTITIES: Partial<Record<string, string>> = {
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  apos: "'",
  nbsp: '\u00a0',
};

/**
 * Returns the text of tokens that have no markup, and so need no elements. Uncommon HTML entities
 * stay as written.
 */
export function toPlainText(tokens: readonly MarkdownToken[]): string | undefined {
  let text = '';
  for (const token of tokens) {
    if (token.type === 'escape') text += token.text;
    else if (token.type === 'text' && !token.tokens) {
      text += token.text.replace(
        /&(amp|lt|gt|quot|apos|nbsp);/g,
        (entity, name: string) => ENTITIES[name] ?? entity,
      );
    } else if (token.type !== 'space') return undefined;
  }
  return text;
}

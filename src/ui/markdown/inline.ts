import type { MarkdownToken } from './syntax';

/** The address, if it is one that a link may lead to. */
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

/** The text of pieces that are nothing but text, which then need no elements. A rare entity stays as written. */
export function toPlainText(pieces: readonly MarkdownToken[]): string | undefined {
  let text = '';
  for (const piece of pieces) {
    if (piece.type === 'escape') text += piece.text;
    else if (piece.type === 'text' && !piece.tokens) {
      text += piece.text.replace(
        /&(amp|lt|gt|quot|apos|nbsp);/g,
        (entity, name: string) => ENTITIES[name] ?? entity,
      );
    } else if (piece.type !== 'space') return undefined;
  }
  return text;
}

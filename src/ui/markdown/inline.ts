import type { Tokens } from 'marked';
import type { MarkdownToken } from './syntax';

/** Parses a link's address. Returns nothing unless the protocol is http, https or mailto. */
export function parseSafeUrl(href: string): URL | undefined {
  const url = URL.canParse(href) ? new URL(href) : undefined;
  return url && ['http:', 'https:', 'mailto:'].includes(url.protocol) ? url : undefined;
}

/** Lets the browser decode one entity. It also decodes the start of an unknown one, such as `&copyright;`, which stays as written. */
function decodeEntity(entity: string): string {
  const { body } = new DOMParser().parseFromString(`<p>${entity}`, 'text/html');
  return /^.{1,2}$/su.test(body.textContent) ? body.textContent : entity;
}

/** Returns the text of tokens that have no markup, and so need no elements. */
export function toPlainText(tokens: readonly MarkdownToken[]): string | undefined {
  let text = '';
  for (const token of tokens) {
    if (token.type === 'escape') text += token.text;
    else if (token.type === 'text' && !token.tokens) {
      text += token.raw.replace(/&#?[a-z\d]{1,32};/gi, decodeEntity);
    } else if (token.type !== 'space') return undefined;
  }
  return text;
}

/** The numbers of a list's items as written. If they are all the same, the writer meant them to count up. */
export function findItemNumbers({ ordered, items }: Tokens.List): number[] {
  const numbers = ordered ? items.map(({ raw }) => parseInt(raw, 10)) : [];
  return numbers.some((number) => number !== numbers[0]) ? numbers : [];
}

/**
 * Reference links and footnotes. A definition usually comes after the block that uses it, when that
 * block is already finished, so a reference is looked up when it is drawn and not when it is parsed.
 */
import type { Token, TokenizerExtension } from 'marked';

/** `[label]: address` or `[^label]: note`. A definition is always drawn, so an unused one loses nothing. */
export interface Definition {
  type: 'definition';
  raw: string;
  /** A footnote's label starts with `^`. */
  label: string;
  /** Absent for a footnote. */
  href?: string;
  text: string;
  tokens: Token[];
}

/** Text in one or two pairs of brackets, as in `[1]`, `[^a]` or `[the chart][1]`. */
export interface Reference {
  type: 'reference';
  raw: string;
  parts: { label: string; tokens: Token[] }[];
}

export type FindDefinition = (label: string) => Definition | undefined;

const FOOTNOTE = /^ {0,3}\[(\^[^\s[\]]+)\]: *(.*(?:\n {2,}\S.*)*)/;
const LINK = /^ {0,3}\[([^[\]\n]+)\]: *(?=<?((?:https?:\/\/|mailto:)[^\s>]+))(.*)/;
const REFERENCE = /^\[((?:[^[\]\n`$\\]|`[^`\n]*`){1,300})\](?:\[([^[\]\n]{0,100})\])?(?!\()/;

export const definition: TokenizerExtension = {
  name: 'definition',
  level: 'block',
  // A definition may directly follow a line of text. The search stops at the end of the paragraph.
  start(source) {
    const found = /\n(?:\n|( {0,3}\[(?:\^[^\s[\]]+\]:|[^[\]\n]+\]: *<?https?:\/\/[^\s>])))/.exec(
      source,
    );
    return found?.[1] ? found.index + 1 : undefined;
  },
  tokenizer(source): Definition | undefined {
    const footnote = FOOTNOTE.exec(source);
    const match = footnote ?? LINK.exec(source);
    if (!match) return undefined;
    const [raw, label = ''] = match;
    const text = match.at(-1) ?? '';
    const href = footnote ? undefined : match[2];
    return { type: 'definition', raw, label, href, text, tokens: this.lexer.inline(text) };
  },
};

export const reference: TokenizerExtension = {
  name: 'reference',
  level: 'inline',
  tokenizer(source): Reference | undefined {
    const [raw, ...labels] = (REFERENCE.exec(source) ?? []) as (string | undefined)[];
    if (!raw) return undefined;
    const parts = labels
      .filter((label) => label !== undefined)
      .map((label) => ({ label, tokens: this.lexer.inlineTokens(label) }));
    return { type: 'reference', raw, parts };
  },
};

/** Finds the first definition of a label among a reply's blocks. Case and spacing do not count. */
export function findDefinition(
  definitions: readonly Definition[],
  label: string,
): Definition | undefined {
  const normalize = (text: string): string => text.trim().replace(/\s+/g, ' ').toLowerCase();
  return definitions.find((candidate) => normalize(candidate.label) === normalize(label));
}

/** The link that `[text][label]` or `[label][]` stands for. Two citations, as in `[1][2]`, are not one link. */
export function findLinkTarget({ parts }: Reference, find: FindDefinition): string | undefined {
  const [first, second] = parts;
  if (!first || !second) return undefined;
  if (!second.label) return find(first.label)?.href;
  const isCitation = /^(\^|\d+$)/.test(first.label);
  return isCitation ? undefined : find(second.label)?.href;
}

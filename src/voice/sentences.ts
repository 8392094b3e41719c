import { Lexer, type Token, type Tokens } from 'marked';
import { ProseFilter } from './prose';

export interface Sentence {
  /** Without Markdown or code. */
  text: string;
  /** Where it ends in the reply. */
  end: number;
}

const MARKERS = /^(?:\s*(?:>|#{1,6} |[-*+] |\d+[.)] |\[[ x]\] ))*/i;
/** A full stop ends no sentence after an initial or these. The next word must have begun, and not in lower case. */
const ENDING =
  /(?<!\b(?:\p{Lu}|Mr|Mrs|Ms|Dr|Prof|St|vs|e\.g|i\.e)|^\s*\d+)[.!?…]+["'”’)*_]*\s+(?=[^\s\p{Ll}])|[。！？](?=.)/gu;

function wordsIn(tokens: readonly Token[]): string {
  return tokens
    .map((token) => {
      if (['image', 'html'].includes(token.type)) return ' ';
      const { text = '', href, tokens: inner } = token as Partial<Tokens.Link>;
      // A name or a number between backticks is part of its sentence. Anything more is code.
      if (token.type === 'codespan') return /^[\p{L}\p{N}_.\- ]{1,40}$/u.test(text) ? text : ' ';
      if (token.type === 'link' && href?.endsWith(text))
        return URL.canParse(href) ? new URL(href).hostname || text : ' ';
      return inner ? wordsIn(inner) : text;
    })
    .join('');
}

function spoken(markdown: string, startsLine: boolean): string {
  const words = wordsIn(Lexer.lexInline(startsLine ? markdown.replace(MARKERS, '') : markdown))
    .replace(/\$\$.*?\$\$|\\[([].*?\\[)\]]|\p{Extended_Pictographic}|\uFE0F|\u200D/gu, ' ')
    // What is left of emphasis that runs over several sentences.
    .replace(/(?<=\S)[*~]+|[*~]+(?=\S)|`/g, '')
    .replaceAll('_', ' ')
    .replace(/^\s*\||\|\s*$/g, '')
    .replace(/\s*\|\s*/g, ', ')
    .replace(/\s+/g, ' ')
    .replace(/ (?=[.,!?])(?!\.\d)/g, '')
    .trim();
  return /[\p{L}\p{N}]/u.test(words) ? words : '';
}

/** A sentence cannot end inside code or a link. */
const isClosed = (text: string): boolean =>
  text.split('`').length % 2 === 1 && !/\[[^\]]*$|\]\([^)]*$/.test(text);

/** Takes a reply as it streams, and gives each sentence as soon as it is whole. */
export class SentenceSplitter {
  /** What has not been given yet, and where that starts. It never holds more than one line. */
  #rest = '';
  #at = 0;
  #startsLine = true;
  /** The line so far, with what has been given of it. */
  #line = '';
  readonly #prose = new ProseFilter();

  add(text: string): Sentence[] {
    return text.split(/(?<=\n)/).flatMap((piece) => {
      this.#rest += piece;
      this.#line += piece;
      return this.#take(piece.endsWith('\n'));
    });
  }

  end(): Sentence[] {
    return this.#take(true);
  }

  #take(isWhole: boolean): Sentence[] {
    const sentences: Sentence[] = [];
    const isProse = !this.#startsLine || this.#prose.isProse(this.#line);
    if (isProse)
      for (let end; (end = this.#ending()) !== undefined;) sentences.push(this.#cut(end));
    if (isWhole) {
      const last = this.#cut(this.#rest.length);
      if (isProse) sentences.push(last);
      this.#prose.finishLine(this.#line);
      [this.#line, this.#startsLine] = ['', true];
    }
    return sentences.filter(({ text }) => text);
  }

  #ending(): number | undefined {
    // The full stop of an item's number ends nothing, and a fence may yet follow it.
    const from = this.#startsLine ? (MARKERS.exec(this.#rest)?.[0].length ?? 0) : 0;
    for (const { index, 0: found } of this.#rest.matchAll(ENDING)) {
      const end = index + found.length;
      if (index >= from && isClosed(this.#rest.slice(0, end))) return end;
    }
    return undefined;
  }

  #cut(length: number): Sentence {
    const text = spoken(this.#rest.slice(0, length), this.#startsLine);
    this.#rest = this.#rest.slice(length);
    this.#startsLine = false;
    return { text, end: (this.#at += length) };
  }
}

import { Lexer, type Token, type Tokens } from 'marked';
import { ProseFilter } from './prose';

export interface Sentence {
  /** Without Markdown or code. */
  text: string;
  /** The offset in the reply at which the sentence ends. */
  end: number;
}

const LINE_MARKERS = /^(?:\s*(?:>|#{1,6} |[-*+] |\d+[.)] |\[[ x]\] ))*/i;
/**
 * A full stop does not end a sentence after an initial or a common abbreviation. The next word
 * must have begun, and not in lower case.
 */
const SENTENCE_END =
  /(?<!\b(?:\p{Lu}|Mr|Mrs|Ms|Dr|Prof|St|vs|e\.g|i\.e)|^\s*\d+)[.!?…]+["'”’)*_]*\s+(?=[^\s\p{Ll}])|[。！？](?=.)/gu;

function extractWords(tokens: readonly Token[]): string {
  return tokens
    .map((token) => {
      if (['image', 'html'].includes(token.type)) return ' ';
      const { text = '', href, tokens: inner } = token as Partial<Tokens.Link>;
      // A name or a number between backticks is part of its sentence. Anything more is code.
      if (token.type === 'codespan') return /^[\p{L}\p{N}_.\- ]{1,40}$/u.test(text) ? text : ' ';
      if (token.type === 'link' && href?.endsWith(text))
        return URL.canParse(href) ? new URL(href).hostname || text : ' ';
      return inner ? extractWords(inner) : text;
    })
    .join('');
}

function toSpokenText(markdown: string, startsLine: boolean): string {
  const words = extractWords(
    Lexer.lexInline(startsLine ? markdown.replace(LINE_MARKERS, '') : markdown),
  )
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

/** Takes a reply as it streams, and returns each sentence as soon as it is complete. */
export class SentenceSplitter {
  /**
   * The text that has not been returned yet, which starts at `#offset`. It never holds more than
   * one line.
   */
  #pending = '';
  #offset = 0;
  #startsLine = true;
  /** The current line, including any part that has already been returned. */
  #line = '';
  readonly #prose = new ProseFilter();

  add(text: string): Sentence[] {
    return text.split(/(?<=\n)/).flatMap((chunk) => {
      this.#pending += chunk;
      this.#line += chunk;
      return this.#takeSentences(chunk.endsWith('\n'));
    });
  }

  end(): Sentence[] {
    return this.#takeSentences(true);
  }

  #takeSentences(isLineComplete: boolean): Sentence[] {
    const sentences: Sentence[] = [];
    const isProse = !this.#startsLine || this.#prose.isProse(this.#line);
    if (isProse)
      for (let end = this.#findSentenceEnd(); end !== undefined; end = this.#findSentenceEnd())
        sentences.push(this.#cut(end));
    if (isLineComplete) {
      const last = this.#cut(this.#pending.length);
      if (isProse) sentences.push(last);
      this.#prose.finishLine(this.#line);
      this.#line = '';
      this.#startsLine = true;
    }
    return sentences.filter(({ text }) => text);
  }

  #findSentenceEnd(): number | undefined {
    // The full stop of an item's number ends nothing, and a fence may yet follow it.
    const from = this.#startsLine ? (LINE_MARKERS.exec(this.#pending)?.[0].length ?? 0) : 0;
    for (const { index, 0: found } of this.#pending.matchAll(SENTENCE_END)) {
      const end = index + found.length;
      if (index >= from && isClosed(this.#pending.slice(0, end))) return end;
    }
    return undefined;
  }

  #cut(length: number): Sentence {
    const text = toSpokenText(this.#pending.slice(0, length), this.#startsLine);
    this.#pending = this.#pending.slice(length);
    this.#startsLine = false;
    this.#offset += length;
    return { text, end: this.#offset };
  }
}

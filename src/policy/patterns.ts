import { RE2JS } from 're2js';
import { errorMessage } from '../formats/result';

/** Why a pattern cannot be used, if it cannot. */
export function findPatternError(pattern: string): string | undefined {
  try {
    RE2JS.compile(pattern);
    return undefined;
  } catch (error) {
    const hint = /\(\?<?[=!]|\\[1-9]/.test(pattern)
      ? ' RE2 has no look-around and no back-references.'
      : '';
    return `is not a pattern of RE2: ${errorMessage(error).replace('error parsing regexp: ', '')}.${hint}`;
  }
}

/** Users' patterns, in RE2, which never backtracks. Each is compiled once. */
export class PatternCache {
  readonly #compiled = new Map<string, RE2JS>();

  test(pattern: string, text: string): boolean {
    return this.#of(pattern).test(text);
  }

  /** Replaces every match, literally. A replacement is not replaced again, so a second pass changes nothing. */
  replace(pattern: string, text: string, replacement: string): string {
    if (!this.test(pattern, text)) return text;
    const matcher = this.#of(pattern).matcher(text);
    let [result, from] = ['', 0];
    while (matcher.find()) {
      const [start, end] = [matcher.start(), matcher.end()];
      const around = text.slice(Math.max(0, end - replacement.length), start + replacement.length);
      if (start === end || (replacement && around.includes(replacement))) continue;
      result += text.slice(from, start) + replacement;
      from = end;
    }
    return result + text.slice(from);
  }

  #of(pattern: string): RE2JS {
    const compiled = this.#compiled.get(pattern) ?? RE2JS.compile(pattern);
    this.#compiled.set(pattern, compiled);
    return compiled;
  }
}

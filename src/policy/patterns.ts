import { RE2JS } from 're2js';
import { errorMessage } from '../formats/result';

/** If a pattern is invalid, gives the rest of a sentence that starts with the pattern's path. */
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

/** Runs users' patterns with RE2, which never backtracks, and compiles each pattern once. */
export class PatternCache {
  readonly #compiled = new Map<string, RE2JS>();

  test(pattern: string, text: string): boolean {
    return this.#compile(pattern).test(text);
  }

  /**
   * Replaces every match with literal text. A match inside an earlier replacement is skipped, so a
   * second pass changes nothing.
   */
  replace(pattern: string, text: string, replacement: string): string {
    if (!this.test(pattern, text)) return text;
    const matcher = this.#compile(pattern).matcher(text);
    let result = '';
    let from = 0;
    while (matcher.find()) {
      const start = matcher.start();
      const end = matcher.end();
      const around = text.slice(Math.max(0, end - replacement.length), start + replacement.length);
      if (start === end || (replacement && around.includes(replacement))) continue;
      result += text.slice(from, start) + replacement;
      from = end;
    }
    return result + text.slice(from);
  }

  #compile(pattern: string): RE2JS {
    const compiled = this.#compiled.get(pattern) ?? RE2JS.compile(pattern);
    this.#compiled.set(pattern, compiled);
    return compiled;
  }
}

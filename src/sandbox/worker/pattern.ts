/** Schemas come from Python, from plain JavaScript and from the standard, whose patterns all differ a little. */

const LEADING_FLAGS = /^\(\?([aimsux]+)\)/;
/** An escape, a class, a special group's start, a count, a possessive quantifier, or one character. */
const TOKEN =
  /\\[pPu]\{[^}]*\}|\\U[\da-fA-F]{8}|\\[^]|\[\^?\]?(?:\\[^]|[^\\\]])*\]|\(\?(?:P<|P=\w+\)|#[^)]*\)|>)|\{(?:\d+|\d*,\d*)\}\+?|[*+?]\+|[^]/gu;
const CLASS_TOKEN = /\\[dDsSwW]-|-\\[dDsSwW]|\\U[\da-fA-F]{8}|\\[^]|\]/gu;
/** In verbose mode: an escape or a class, which is kept, or else white space or a comment. */
const VERBOSE_TOKEN = /(\\[^]|\[\^?\]?(?:\\[^]|[^\\\]])*\])|\s|#.*/gu;

const REPLACEMENTS: Partial<Record<string, string>> = {
  '\\A': '(?<![^])',
  '\\Z': '(?![^])',
  '\\z': '(?![^])',
  '(?P<': '(?<',
  '(?>': '(?:',
  '{': '\\{',
  '}': '\\}',
  ']': '\\]',
};

/**
 * Compiles a schema's pattern, and throws if no dialect can read it. JavaScript has no atomic groups
 * or possessive quantifiers, so they are read as plain ones, which may accept more.
 */
export function compilePattern(pattern: string): RegExp {
  return tryCompile(pattern, 'u') ?? compileOtherDialect(pattern);
}

function compileOtherDialect(pattern: string): RegExp {
  const [prefix = '', letters = ''] = LEADING_FLAGS.exec(pattern) ?? [];
  const flags = letters.replace(/[aux]/g, '');
  const body = pattern.slice(prefix.length);
  const source = (letters.includes('x') ? body.replace(VERBOSE_TOKEN, '$1') : body).replace(
    TOKEN,
    translateToken,
  );
  return tryCompile(source, `u${flags}`) ?? new RegExp(body, flags);
}

export function isPattern(text: string): boolean {
  try {
    compilePattern(text);
    return true;
  } catch {
    return false;
  }
}

function tryCompile(source: string, flags: string): RegExp | undefined {
  try {
    return new RegExp(source, flags);
  } catch {
    return undefined;
  }
}

function translateToken(token: string): string {
  const replacement = REPLACEMENTS[token];
  if (replacement) return replacement;
  if (token.startsWith('\\')) return translateEscape(token);
  if (token.startsWith('(?#')) return '';
  if (token.startsWith('(?P=')) return `\\k<${token.slice(4, -1)}>`;
  if (/^\[.+\]$/s.test(token))
    return `[${token.slice(1, -1).replace(CLASS_TOKEN, translateInClass)}]`;
  return token.replace(/^\{,/, '{0,').replace(/(?<=.)\+$/, '');
}

/** A hyphen beside a class such as `\w` is a plain hyphen. */
function translateInClass(token: string): string {
  if (token === ']') return '\\]';
  return token.length === 3 && token.includes('-')
    ? token.replace('-', '\\-')
    : translateEscape(token);
}

/** Unicode mode refuses a backslash before a character that needs none, such as `\-` or `\:`. */
function translateEscape(escape: string): string {
  if (/^\\U./.test(escape)) return `\\u{${escape.slice(2)}}`;
  if (/^\\[a-zA-Z\d]/.test(escape)) return escape;
  return `\\u{${escape.codePointAt(1)?.toString(16) ?? ''}}`;
}

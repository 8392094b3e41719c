const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*(?:"|\\?$)|\{\s*\}|\[\s*\]|[{}[\],:]|[^\s{}[\],:"]+/gs;
const MAX_INDENT = 20;

/** Lays out JSON that may be unfinished. Only white space changes, so no digit is lost to parsing. */
export function indentJson(text: string): string {
  if (!/^\s*[{[]/.test(text)) return text;
  let depth = 0;
  function newLine(change: number): string {
    depth = Math.max(0, depth + change);
    return `\n${'  '.repeat(Math.min(MAX_INDENT, depth))}`;
  }
  const tokens = Array.from(text.matchAll(TOKEN), ([token]) => {
    if (token === '{' || token === '[') return token + newLine(1);
    if (token === '}' || token === ']') return newLine(-1) + token;
    if (token === ',') return token + newLine(0);
    return token === ':' ? ': ' : token;
  });
  return tokens.join('');
}

/** Scripts that are written without spaces. Their text is split into overlapping pairs of characters. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]+/gu;

const STOP_WORDS = new Set(
  `a an and any are as at be by can do does for from has have how i in is it its me my of on or our
   please s that the their them this to was we what when where which who will with you your`.split(
    /\s+/,
  ),
);

/** Splits text, `snake_case` and `camelCase` into lower-case words. */
export function splitWords(text: string): string[] {
  const spaced = text
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .replace(UNSPACED, (run) => ` ${toPairs(run).join(' ')} `);
  return spaced.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
}

function toPairs(run: string): string[] {
  const characters = Array.from(run);
  if (characters.length === 1) return characters;
  return characters.slice(1).map((second, index) => `${characters[index]}${second}`);
}

/** The words that carry a text's meaning, with common English endings removed so that "orders" matches "ordered". */
export function listKeywords(text: string): string[] {
  return splitWords(text)
    .filter((word) => !STOP_WORDS.has(word))
    .map((word) => word.replace(/(?<=\p{L}{3})(ing|ed|es|e|(?<!s)s)$/u, ''));
}

export function findKeywords(text: string): Set<string> {
  return new Set(listKeywords(text));
}

/** The capitalised words inside a text's sentences. */
export function listNames(text: string): string[] {
  return text.match(/(?<=[^\s.!?] )\p{Lu}\p{L}+/gu) ?? [];
}

export function sharesKeyword(a: string, b: string): boolean {
  const keywords = findKeywords(a);
  return [...findKeywords(b)].some((keyword) => keywords.has(keyword));
}

/** Scores each text by the keywords that it shares with the query. A rare keyword counts more, and one that every text has counts nothing. */
export function scoreByKeywords(texts: readonly string[], query: string): number[] {
  const wanted = findKeywords(query);
  const matches = texts.map((text) => [...findKeywords(text)].filter((word) => wanted.has(word)));
  const textCounts = new Map<string, number>();
  for (const word of matches.flat()) textCounts.set(word, (textCounts.get(word) ?? 0) + 1);
  const weigh = (word: string): number => Math.log(texts.length / (textCounts.get(word) ?? 1));
  return matches.map((words) => words.reduce((sum, word) => sum + weigh(word), 0));
}

/** The indexes of the scores, highest score first. Equal scores keep their order. */
export function rankIndexes(scores: readonly number[]): number[] {
  return [...scores.keys()].sort((a, b) => (scores[b] ?? 0) - (scores[a] ?? 0));
}

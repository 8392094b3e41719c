import { SEARCH_DOCUMENTS, READ_DOCUMENT, type DocumentPassage, type Message } from '../agent';
import { isJsonObject, parseJson, valueAt } from '../formats/json';
import { listNames, rankIndexes, scoreByKeywords, splitWords } from '../formats/keywords';

const MAX_CITATIONS = 3;
/** A passage is a source only if it shares at least this part of what the best one shares with the answer. */
const MIN_SHARE = 0.6;
/** An answer may reword a passage, but it copies the numbers and names, so they count more. */
const FACT_WEIGHT = 3;
const MAX_WORDS_OF_FACT = 4;

/**
 * Picks the sources of a turn's answer, among the passages that the model was given: those that share
 * its rarer words. The model's own word is not asked for, because a small one cites pages that it never saw.
 */
export function findCitations(turn: readonly Message[], question: string): DocumentPassage[] {
  const answer = turn.at(-1);
  const passages = turn.flatMap(listPassages);
  if (answer?.role !== 'assistant' || !answer.content || passages.length === 0) return [];
  // The empty text keeps a word that every passage has from counting for nothing.
  const texts = [...passages.map(({ text }) => joinThousands(text)), ''];
  const content = joinThousands(answer.content);
  const ofAnswer = scoreByKeywords(texts, content);
  const ofFacts = scoreByKeywords(texts, findFacts(content));
  const scores = scoreByKeywords(texts, `${joinThousands(question)} ${content}`).map(
    (score, index) => (ofAnswer[index] ? score + FACT_WEIGHT * (ofFacts[index] ?? 0) : 0),
  );
  const best = Math.max(...scores);
  const cited = rankIndexes(scores).flatMap((index) =>
    (scores[index] ?? 0) > best * MIN_SHARE ? (passages[index] ?? []) : [],
  );
  const isFirstOfPage = ({ document, page }: DocumentPassage, index: number): boolean =>
    index === cited.findIndex((other) => other.document === document && other.page === page);
  return cited.filter(isFirstOfPage).slice(0, MAX_CITATIONS);
}

/** A model may write 3750 where its source has 3,750. */
const joinThousands = (text: string): string =>
  text.replace(/(?<=\d)[,.'\u202f\u00a0](?=\d{3}\b)/g, '');

/** The words that an answer has copied: its numbers and names, or all of a very short answer. */
function findFacts(answer: string): string {
  if (splitWords(answer).length <= MAX_WORDS_OF_FACT) return answer;
  return [...(answer.match(/\d+/g) ?? []), ...listNames(answer)].join(' ');
}

function listPassages(message: Message): DocumentPassage[] {
  if (message.role === 'assistant') return message.retrieval?.passages ?? [];
  if (message.role !== 'tool' || ![SEARCH_DOCUMENTS, READ_DOCUMENT].includes(message.name ?? ''))
    return [];
  const result = parseJson(message.content);
  const listed = valueAt(result, ['passages']) ?? [result ?? null];
  return (Array.isArray(listed) ? listed : [])
    .filter(isJsonObject)
    .flatMap(({ document, page, text }) =>
      typeof document === 'string' && typeof text === 'string'
        ? { document, text, ...(typeof page === 'number' && { page }) }
        : [],
    );
}

export const describeCitation = ({ document, page }: DocumentPassage): string =>
  page ? `${document}, page ${page}` : document;

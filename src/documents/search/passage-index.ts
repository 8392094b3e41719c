import MiniSearch, { type SearchResult } from 'minisearch';
import type { DocumentPassage, TextAttachment } from '../../agent';
import { listKeywords, listNames, rankIndexes } from '../../formats/keywords';
import { splitIntoPassages, splitIntoSnippets, type IndexedPassage } from './passages';

/** The vectors of a query, and of the query without its names, from the model that `addVectors` was given vectors of. */
interface QueryEmbedding {
  model: string;
  vector: number[];
  withoutNames?: number[];
}

export interface SearchRequest {
  query: string;
  count: number;
  embedding?: QueryEmbedding;
}

/** A document may word the rest of a question differently, but not its names. */
const NAME_WEIGHT = 4;
/** In a text as short as a passage, it matters whether a word is there, and hardly how often. */
const BM25 = { k: 0.1, b: 0.5, d: 0 };
/** A passage that matches far less than the best one only distracts the model. */
const MIN_SHARE_OF_BEST = 0.3;
/** Beside a search by meaning, the best match by keywords is often right, and the later ones seldom are. */
const ROUNDS_PER_KEYWORD_TURN = 3;

/** Words that are common in questions and rare in documents, where they would pass for keywords. */
const FILLER = /\b(if|up|much|many|should|would|could|did|why|there|\w+n['’]t)\b/gi;

/** Accents, and the vowel marks of Arabic and Hebrew, are often left out in a question. */
const tokenize = (text: string): string[] =>
  listKeywords(
    text
      .replace(FILLER, ' ')
      .normalize('NFKD')
      .replace(/[\u0300-\u036f\u0591-\u05c7\u064b-\u065f]/g, '')
      .normalize('NFC'),
  );

const withHeading = ({ heading, text }: IndexedPassage): string =>
  heading ? `${heading}\n… ${text}` : text;

/** Searches a set of documents by keywords, and also by meaning once it has been given vectors. */
export class PassageIndex {
  readonly #passages: IndexedPassage[];
  readonly #keywords = new MiniSearch<{ id: number; text: string }>({
    fields: ['text'],
    tokenize,
    processTerm: (term) => term,
  });
  /** Made only for a search by meaning. `passage` is an index into `#passages`. */
  #snippets?: { passage: number; text: string }[];
  /** One vector for each snippet. Vectors of different models cannot be compared, so they are kept by the model's name. */
  readonly #vectors = new Map<string, Float32Array[]>();

  constructor(documents: readonly TextAttachment[]) {
    this.#passages = documents.flatMap(splitIntoPassages);
    this.#keywords.addAll(
      this.#passages.map((passage, id) => ({ id, text: withHeading(passage) })),
    );
  }

  /** The next snippets that have no vector of this model, and the index of the first. */
  listUnembedded(model: string, count: number): { from: number; texts: string[] } {
    const from = this.#vectors.get(model)?.length ?? 0;
    return {
      from,
      texts: this.#listSnippets()
        .slice(from, from + count)
        .map(({ text }) => text),
    };
  }

  addVectors(model: string, from: number, vectors: number[][]): void {
    const known = this.#vectors.get(model) ?? [];
    this.#vectors.set(model, known);
    for (const [index, vector] of vectors.entries()) known[from + index] = toUnitVector(vector);
  }

  search({ query, count, embedding }: SearchRequest): DocumentPassage[] {
    const { best, named } = this.#rankByKeywords(query);
    return (embedding ? this.#mergeWithMeaning(best, named, embedding) : best)
      .slice(0, count)
      .flatMap((id) => this.#passages[id] ?? [])
      .map(({ heading, ...passage }) => ({
        ...passage,
        text: withHeading({ ...passage, heading }),
      }));
  }

  /** `named` holds the passages that have the most of the query's names. */
  #rankByKeywords(query: string): { best: number[]; named: Set<number> } {
    const names = new Set(tokenize(listNames(query).join(' ')));
    const results = this.#keywords.search(query, {
      prefix: (term) => term.length > 3,
      fuzzy: (term) => (term.length > 5 && !/\d/.test(term) ? 1 : 0),
      bm25: BM25,
      boostTerm: (term) => (names.has(term) ? NAME_WEIGHT : 1),
    });
    const countNames = ({ queryTerms }: SearchResult): number =>
      queryTerms.filter((term) => names.has(term)).length;
    results.sort((a, b) => countNames(b) - countNames(a));
    const minScore = (results[0]?.score ?? 0) * MIN_SHARE_OF_BEST;
    const mostNames = Math.max(1, ...results.slice(0, 1).map(countNames));
    const toId = ({ id }: SearchResult): number => id as number;
    return {
      best: results.filter(({ score }) => score >= minScore).map(toId),
      named: new Set(results.filter((result) => countNames(result) === mostNames).map(toId)),
    };
  }

  /** The rankings take turns. Averaging them would bury a passage that only one of them can find. */
  #mergeWithMeaning(
    byKeywords: readonly number[],
    named: ReadonlySet<number>,
    { model, vector, withoutNames = vector }: QueryEmbedding,
  ): number[] {
    // A name dominates a vector. So the passages with the names are also ranked by the rest of the question.
    const amongNamed = this.#rankByMeaning(model, withoutNames).filter((id) => named.has(id));
    const inTurns = this.#rankByMeaning(model, vector).flatMap((id, round) => [
      amongNamed[round],
      id,
      round % ROUNDS_PER_KEYWORD_TURN === 0
        ? byKeywords[round / ROUNDS_PER_KEYWORD_TURN]
        : undefined,
    ]);
    return [...new Set(inTurns.filter((id) => id !== undefined))];
  }

  #listSnippets(): { passage: number; text: string }[] {
    return (this.#snippets ??= this.#passages.flatMap((passage, index) =>
      splitIntoSnippets(passage).map((text) => ({ passage: index, text })),
    ));
  }

  /** A passage ranks as high as its best snippet. */
  #rankByMeaning(model: string, vector: number[]): number[] {
    const query = toUnitVector(vector);
    const similarity = (other: Float32Array): number =>
      other.reduce((sum, value, at) => sum + value * (query[at] ?? 0), 0);
    const snippets = this.#listSnippets();
    const ranked = rankIndexes((this.#vectors.get(model) ?? []).map(similarity));
    return [...new Set(ranked.flatMap((index) => snippets[index]?.passage ?? []))];
  }
}

function toUnitVector(vector: number[]): Float32Array {
  const length = Math.sqrt(vector.reduce((sum, value) => sum + value * value, 0)) || 1;
  return Float32Array.from(vector, (value) => value / length);
}

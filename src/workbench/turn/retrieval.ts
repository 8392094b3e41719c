/** Finds the passages that a model is given for the user's message, without having to ask for them. */
import {
  PAGE_BREAK,
  type DocumentPassage,
  type Message,
  type Retrieval,
  type TextAttachment,
} from '../../agent';
import {
  chooseWithheld,
  isTable,
  listFiles,
  measureText,
  type Corpus,
} from '../../documents/corpus';
import type { DocumentEngine } from '../../documents/engine/engine';
import { hasPages, splitIntoPassages } from '../../documents/search/passages';
import { findKeywords, listNames } from '../../formats/keywords';
import { errorMessage } from '../../formats/result';

/** What a runtime offers for documents. */
export interface DocumentServices {
  engine: () => Promise<DocumentEngine>;
  /** Absent unless the user has picked an embedding model. */
  embedding?: {
    model: string;
    embed: (texts: string[], signal: AbortSignal) => Promise<number[][]>;
  };
}

const EMBEDDING_BATCH = 32;
const MAX_QUERY_LENGTH = 2000;
/** A small model is confused by many passages. A search by keywords alone needs many all the same, unless one match is clearly the best. */
const TOKENS_PER_PASSAGE = { byKeywords: 400, byMeaning: 1000 };
const PASSAGE_COUNT = { min: 3, max: 12 };
/** Passages go with one message only, so they may take more room than documents, which stay in every prompt. */
const PASSAGE_ROOM = 1.2;
/** A message with fewer keywords, such as "And on Sunday?", is searched together with the one before. */
const MIN_KEYWORDS = 3;

/** Searches by keywords, and also by meaning if it can. `note` says why it could not. */
export async function searchDocuments(
  { engine: getEngine, embedding }: DocumentServices,
  documents: readonly TextAttachment[],
  request: { query: string; count: number },
  signal: AbortSignal,
): Promise<{ passages: DocumentPassage[]; note?: string }> {
  const engine = await getEngine();
  const query = request.query.slice(0, MAX_QUERY_LENGTH);
  if (!embedding) return { passages: await engine.search(documents, { ...request, query }) };
  const { model, embed } = embedding;
  try {
    for (;;) {
      const { from, texts } = await engine.listUnembedded(documents, model, EMBEDDING_BATCH);
      if (texts.length === 0) break;
      await engine.addVectors(documents, model, from, await embed(texts, signal));
    }
    const rest = listNames(query).reduce((text, name) => text.replace(` ${name}`, ''), query);
    const [vector = [], withoutNames] = await embed([...new Set([query, rest])], signal);
    return {
      passages: await engine.search(documents, {
        ...request,
        query,
        embedding: { model, vector, withoutNames },
      }),
    };
  } catch (error) {
    const note = `The search went by keywords alone, because ${model} failed: ${errorMessage(error)}`;
    return { passages: await engine.search(documents, { ...request, query }), note };
  }
}

/** Gives nothing if the chat has only plain text files that fit, which need no search. */
export async function retrieve(
  services: DocumentServices,
  corpus: Corpus,
  branch: readonly Message[],
  window: number,
  signal: AbortSignal,
): Promise<Retrieval | undefined> {
  const files = listFiles(corpus);
  const { withheld, room } = chooseWithheld(corpus, window);
  if (withheld.length === 0 && corpus.ofAgent.length === 0 && files.every(({ kind }) => !kind))
    return undefined;

  const documents = files.filter((file) => !isTable(file));
  const [searched, whole] = [true, false].map((wanted) =>
    documents.filter(({ name }) => withheld.includes(name) === wanted),
  );
  const [attachedWhole = [], agentsWhole = []] = [true, false].map((wanted) =>
    whole?.filter((file) => corpus.attached.includes(file) === wanted),
  );
  const passages = [
    ...agentsWhole.flatMap(toWholePassages),
    // These are kept only so that the answer's sources can be found among them.
    ...(attachedWhole.length > 0
      ? await searchAttached(services, attachedWhole, branch, signal)
      : []),
  ];
  if (!searched?.[0]) return { withheld, passages };

  const count = Math.min(
    PASSAGE_COUNT.max,
    Math.max(
      PASSAGE_COUNT.min,
      Math.floor(window / TOKENS_PER_PASSAGE[services.embedding ? 'byMeaning' : 'byKeywords']),
    ),
  );
  const found = await searchDocuments(
    services,
    searched,
    { query: buildQuery(branch), count },
    signal,
  );
  // A request such as "Summarise this" has no word to search for, so the model gets the beginning.
  const opening = splitIntoPassages({
    ...searched[0],
    text: searched[0].text.slice(0, count * 1000),
  }).slice(0, count);
  const given = keepWithin(
    found.passages.length > 0 ? found.passages : opening,
    room * PASSAGE_ROOM,
  );
  return { withheld, passages: [...given, ...passages], ...(found.note && { note: found.note }) };
}

async function searchAttached(
  { engine }: DocumentServices,
  documents: readonly TextAttachment[],
  branch: readonly Message[],
  signal: AbortSignal,
): Promise<DocumentPassage[]> {
  const { passages } = await searchDocuments(
    { engine },
    documents,
    { query: buildQuery(branch), count: PASSAGE_COUNT.max },
    signal,
  );
  return passages.map((passage) => ({ ...passage, isAttached: true }));
}

function toWholePassages(document: TextAttachment): DocumentPassage[] {
  const pages = document.text.split(PAGE_BREAK);
  return pages.flatMap((text, index) =>
    text.trim()
      ? { document: document.name, text, ...(hasPages(document) && { page: index + 1 }) }
      : [],
  );
}

function buildQuery(branch: readonly Message[]): string {
  const [latest = '', earlier = ''] = branch
    .flatMap(({ role, content }) => (role === 'user' ? content : []))
    .toReversed();
  return findKeywords(latest.slice(0, MAX_QUERY_LENGTH)).size < MIN_KEYWORDS
    ? `${latest} ${earlier}`
    : latest;
}

/** The best two passages are given even if the other files have left no room. */
function keepWithin(passages: readonly DocumentPassage[], room: number): DocumentPassage[] {
  let used = 0;
  return passages
    .filter(({ text }, index) => (used += measureText(text)) <= room || index < 2)
    .map(({ document, page, text }) => ({ document, page, text }));
}

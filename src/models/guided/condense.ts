/**
 * Shortens the passages in a message without losing a sentence. A small model reads slowly, and is
 * misled by text that stands on many pages, such as a footer. The work is done on the prompt's text,
 * which policies have already judged.
 */

const PASSAGES = /(?:<passage .*>\n[^]*?\n<\/passage>\n?)+/;
const PASSAGE = /<passage (.*)>\n([^]*?)\n<\/passage>/g;
/** The end of a sentence or a paragraph, or the mark between a heading and a later passage. */
const SENTENCE_BREAK = /(?<=\p{Ll}{2}[.!?]|\d\d[.!?])\s+(?=\p{Lu})|\n\n|\n… /u;

/** A long sentence that stands in this many places is shown once. A short one may be a value that belongs to its place. */
const COMMON = { places: 3, length: 60 };

interface Place {
  attributes: string;
  sentences: string[];
}

export function condensePassages(content: string): string {
  return content.replace(PASSAGES, (passages) => {
    const places = groupByPage(passages);
    const common = findCommonSentences(places);
    const blocks = [
      { attributes: 'note="on several of the pages below"', sentences: [...common] },
      ...places.map((place) => ({
        ...place,
        sentences: place.sentences.filter((sentence) => !common.has(sentence)),
      })),
    ];
    return blocks
      .filter(({ sentences }) => sentences.length > 0)
      .map(
        ({ attributes, sentences }) =>
          `<passage ${attributes}>\n${sentences.join('\n')}\n</passage>\n`,
      )
      .join('');
  });
}

/** Joins the passages of each page, which overlap. */
function groupByPage(passages: string): Place[] {
  const places: Place[] = [];
  for (const [, attributes = '', text = ''] of passages.matchAll(PASSAGE)) {
    const sentences = text.replace(/(?<=[\p{L},;])\n(?=\p{Ll})/gu, ' ').split(SENTENCE_BREAK);
    const page = places.find(
      (place) => place.attributes === attributes && / page="\d+"$/.test(attributes),
    );
    if (page) page.sentences.push(...sentences.filter((one) => !page.sentences.includes(one)));
    else places.push({ attributes, sentences });
  }
  return places;
}

function findCommonSentences(places: readonly Place[]): Set<string> {
  const countPlaces = (sentence: string): number =>
    places.filter(({ sentences }) => sentences.includes(sentence)).length;
  return new Set(
    places
      .flatMap(({ sentences }) => sentences.slice(1))
      .filter((one) => one.length >= COMMON.length && countPlaces(one) >= COMMON.places),
  );
}

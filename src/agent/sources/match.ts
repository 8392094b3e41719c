/** Looks the value of an argument up in the passages of a branch. */
import { isJsonObject, type Json } from '../../formats/json';
import { createValueSearch, listTexts } from '../../formats/whole-value';
import { isTrusted, SOURCES, type ArgumentSource } from '../conversation/source';
import { passageHas, type Passage } from './passage';

/** Each part is searched for in the whole branch, so a value with more parts than this is `model`. */
const MAX_PARTS = 200;

/** The keys of an object are usually the schema's words. A key that could be an address or a number is data. */
const DATA_KEY = /[@./:]|\d{3}/;
const EMAIL_ADDRESS = /(?<![\w.+-])[\w.+-]+@[\w-]+(\.[\w-]+)+/g;
const HOST_NAME = /(?<=\/\/)[\w-]+(\.[\w-]+)+/g;

const NOWHERE: ArgumentSource = { from: 'model' };

type Part = string | number | boolean | null;

/** `passages` are in the order of the branch. A list or an object gets the least trusted source of its parts. */
export function findSource(value: Json, passages: readonly Passage[]): ArgumentSource {
  const parts = [...new Set(listParts(value))];
  const sources = parts.slice(0, MAX_PARTS).map((part) => findPart(part, passages));
  const rank = ({ from }: ArgumentSource): number => SOURCES.indexOf(from);
  const least = sources.reduce((a, b) => (rank(b) > rank(a) ? b : a));
  if (least.from !== 'model' && parts.length <= MAX_PARTS) return least;
  const outsidePart =
    sources.find(({ from }) => from === 'outside')?.message ?? findOutsideAddress(parts, passages);
  return outsidePart ? { ...NOWHERE, outsidePart } : NOWHERE;
}

/** An empty list or object is one empty part. */
export function listParts(value: Json): Part[] {
  if (typeof value !== 'object' || value === null) return [value];
  const keys = isJsonObject(value) ? Object.keys(value).filter((key) => DATA_KEY.test(key)) : [];
  const parts = [...keys, ...Object.values(value).flatMap(listParts)];
  return parts.length > 0 ? parts : [null];
}

function findPart(part: Part, passages: readonly Passage[]): ArgumentSource {
  const searches = listSpellings(part).map(createValueSearch);
  const holdsPart = (passage: Passage): boolean =>
    searches.some((search) => passageHas(passage, search));
  const stated =
    passages.findLast((passage) => passage.source.from === 'user' && holdsPart(passage)) ??
    passages.find((passage) => passage.source.from === 'system' && holdsPart(passage));
  if (stated) return stated.source;

  let outside: ArgumentSource | undefined;
  for (const passage of passages) {
    const { source, modelInputs = [] } = passage;
    if (source.from === 'outside' && !outside && holdsPart(passage)) outside = source;
    // Once the model has seen the value outside, it could have made a tool assemble it from pieces.
    if (source.from !== 'tool' || (outside && modelInputs.length > 0)) continue;
    if (holdsPart(passage) && !isRepeatOf(part, modelInputs)) return source;
  }
  return outside ?? NOWHERE;
}

/** The ways in which people write one and the same value. */
export function listSpellings(part: Part): string[] {
  if (part === null) return [];
  if (typeof part === 'number') {
    const forms = [String(part), part.toFixed(2)].filter((form) => Number(form) === part);
    const withCommas = forms.map((form) => form.replace(/(?<!\.\d*)\B(?=(\d{3})+(\.|$))/g, ','));
    return [...new Set([...forms, ...withCommas])];
  }
  // `host.fetch` adds a slash to an address that has no path.
  const text = String(part);
  return /^https?:\/\/[^/]+\/$/.test(text) ? [text, text.slice(0, -1)] : [text];
}

/** Punctuation and case are ignored, so that a tool which tidies or joins its arguments is still seen to repeat them. */
function isRepeatOf(part: Part, modelInputs: readonly Json[]): boolean {
  const squeeze = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '');
  const squeezed = squeeze(String(part));
  const values = modelInputs.flatMap(listParts).join('');
  return [values, listTexts([...modelInputs]).join('')].some((all) =>
    squeeze(all).includes(squeezed),
  );
}

/** Finds the outside content that has an email address or a host which is inside a value, and which nothing trusted has. */
function findOutsideAddress(parts: Part[], passages: readonly Passage[]): string | undefined {
  const outside = passages.filter(({ source }) => source.from === 'outside');
  if (outside.length === 0) return undefined;
  const joined = parts.join(' ');
  const addresses = new Set([
    ...(joined.match(EMAIL_ADDRESS) ?? []),
    ...(joined.match(HOST_NAME) ?? []),
  ]);
  for (const address of [...addresses].slice(0, MAX_PARTS)) {
    const mentions = ({ text }: Passage): boolean => text.includes(address);
    const found = outside.find(mentions);
    if (found && !passages.some((passage) => isTrusted(passage.source.from) && mentions(passage)))
      return found.source.message;
  }
  return undefined;
}

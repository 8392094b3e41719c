/** Which items of a listed result the user means. A small model tends to take the first. */
import { isJsonObject, parseJson, type Json, type JsonObject } from '../../formats/json';
import { findKeywords, scoreByKeywords, sharesKeyword } from '../../formats/keywords';
import { readRequest, type PastCall, type Transcript } from './transcript';

/** Words with which a user picks from a list without naming the item, or takes all of it. */
const SELECTORS =
  /\b(all|both|each|every|any|first|second|third|last|next|(earli|lat|new|old|cheap|bigg|larg|small|soon|high|low)est|most|least|morning|afternoon|evening)\b/i;
/** Words with which a user asks about a list as a whole, or about the items that they do not name. */
const COMPARISONS = /\b(how many|total|average|than|other|others|except|besides|apart|not)\b/i;
const HIGHEST = /\b((?<!at )most(?! recent)|highest|largest|biggest|greatest)\b/i;
const LOWEST = /\b((?<!at )least|lowest|smallest|fewest|cheapest)\b/i;

/** The items of a result's list that the user's words single out. Empty if they prefer none. */
export function findNamedItems({ result }: PastCall, transcript: Transcript): JsonObject[] {
  const request = readRequest(transcript);
  if (SELECTORS.test(request) || COMPARISONS.test(request)) return [];
  const items = findMainList(result);
  const named = pickByWords(items, request);
  return named.length < items.length ? named : [];
}

/** A result in which every list, at any depth, keeps only the items that the user's words single out, if they do. */
export function narrowToNamedItems(json: Json, transcript: Transcript): Json {
  const request = readRequest(transcript);
  if (SELECTORS.test(request) || COMPARISONS.test(request)) return json;
  function narrow(value: Json): Json {
    if (isJsonObject(value))
      return Object.fromEntries(Object.entries(value).map(([key, child]) => [key, narrow(child)]));
    if (!Array.isArray(value)) return value;
    const named = pickByWords(value.filter(isJsonObject), request);
    return (named.length > 0 ? named : value).map(narrow);
  }
  return narrow(json);
}

/** If the user asks for the most or the least of something, the item of a result's list that has it. */
export function findExtremeItem(
  { result }: PastCall,
  { userTexts }: Transcript,
): { item: JsonObject; key: string; isHighest: boolean } | undefined {
  const request = userTexts.at(-1) ?? '';
  const isHighest = HIGHEST.test(request);
  if (isHighest === LOWEST.test(request)) return undefined;
  const items = findMainList(result);
  const keys = Object.keys(items[0] ?? {}).filter((key) =>
    items.every((item) => typeof item[key] === 'number'),
  );
  const [key, ...others] =
    keys.length > 1 ? keys.filter((one) => sharesKeyword(one, request)) : keys;
  if (key === undefined || others.length > 0) return undefined;
  const sorted = items.toSorted((a, b) => Number(a[key]) - Number(b[key]));
  const [item, runnerUp] = isHighest ? sorted.toReversed() : sorted;
  return item && item[key] !== runnerUp?.[key] ? { item, key, isHighest } : undefined;
}

/**
 * Whether a value is that of one item in a listed result, while nothing that the user said prefers
 * that item to the others. If a customer has two orders, "cancel my order" does not say which.
 */
export function isArbitraryChoice(value: string, transcript: Transcript): boolean {
  const request = readRequest(transcript);
  if (SELECTORS.test(request)) return false;
  const lists = transcript.calls.flatMap(({ result }) => findLists(parseJson(result) ?? null));
  const hasValue = (item: JsonObject): boolean => Object.values(item).map(String).includes(value);
  const items = lists.findLast((list) => list.some(hasValue)) ?? [];
  if (items.every(hasValue)) return false;
  const picked = pickByWords(items, request);
  const wanted = findKeywords(request);
  const matchOf = (item: JsonObject): string =>
    [...findKeywords(JSON.stringify(item))]
      .filter((word) => wanted.has(word))
      .sort()
      .join();
  // Items that match the request in the same words cannot be told apart.
  const rivals = new Set(picked.filter((item) => !hasValue(item)).map(matchOf));
  return !picked.some((item) => hasValue(item) && !rivals.has(matchOf(item)));
}

/** Two items that both match the request were both asked for. */
function pickByWords(items: JsonObject[], request: string): JsonObject[] {
  const texts = items.map((item) => JSON.stringify(item));
  const scores = scoreByKeywords(texts, request);
  const best = Math.max(0, ...scores);
  return best > 0 ? items.filter((_item, index) => (scores[index] ?? 0) >= best / 2) : [];
}

/** The items of a result's first list that has more than one. */
export function findMainList(result: string): JsonObject[] {
  return findLists(parseJson(result) ?? null).find((list) => list.length > 1) ?? [];
}

function findLists(json: Json): JsonObject[][] {
  if (Array.isArray(json)) return [json.filter(isJsonObject), ...json.flatMap(findLists)];
  return isJsonObject(json) ? Object.values(json).flatMap(findLists) : [];
}

// ChatGPT puts markers in a reply's text, which its own page draws as links, names and widgets.
import { parseJson, type JsonObject } from '../../formats/json';
import type { MessagePart } from './foreign';
import { asList, asObject, asObjects, firstText, textPart, toLink } from './values';

/** Without the dagger, the brackets are ordinary Chinese and Japanese punctuation. */
const MARKER = /\ue200[^\ue200\ue201]*\ue201|【[^【】†]*†[^【】]*】/g;
const FIELD_SEPARATOR = '\ue202';
/** These only delimit the text that a citation supports. */
const DELIMITERS = /[\ue203-\ue206]/g;

/** Replaces each marker with the link or the words that it stands for. One that cannot be resolved is listed as left out. */
export function resolveMarkers(text: string, metadata: JsonObject): MessagePart[] {
  const references = new Map(
    asObjects(metadata.content_references).map((item) => [item.matched_text, item]),
  );
  const citations = asObjects(metadata.citations);
  // Offsets are unreliable, because they count code points and differ between versions.
  const areInOrder = citations.length === text.match(MARKER)?.length;
  const leftOut: MessagePart[] = [];
  let index = 0;
  const resolved = text.replace(MARKER, (marker, offset: number) => {
    const citation = areInOrder
      ? citations[index++]
      : citations.find(({ start_ix }) => start_ix === offset);
    const { title, url } = asObject(citation?.metadata);
    const link = toLink(title, url);
    const replacement =
      readReference(references.get(marker)) || (link && ` (${link})`) || readOwnWords(marker);
    if (!replacement)
      leftOut.push({ kind: 'unread', what: 'a citation or widget without an address' });
    return replacement;
  });
  return [textPart(resolved.replace(DELIMITERS, '')), ...leftOut];
}

function readReference(reference: JsonObject = {}): string {
  const links = [reference, ...asObjects(reference.items)].map(({ title, url }) =>
    toLink(title, url),
  );
  return firstText(reference.alt, links.filter(Boolean).join(' '));
}

function readOwnWords(marker: string): string {
  const [kind = '', first = '', second] = marker.slice(1, -1).split(FIELD_SEPARATOR);
  if (kind.endsWith('entity')) return firstText(asList(parseJson(first))[1]);
  return /^(url|link|link_title|video)$/.test(kind) ? toLink(first, second) || first : '';
}

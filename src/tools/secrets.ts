import { toBinary } from '../formats/base64';
import type { Result } from '../formats/result';
import { readWebAddress } from '../formats/web-address';

/** A header that the host adds to requests for one origin. No tool is ever given its value. */
export interface Secret {
  name: string;
  origin: string;
  header: string;
  value: string;
}

/**
 * A shorter secret would turn up in responses by chance, and the places where it was blanked would
 * give it away.
 */
const MIN_SECRET_LENGTH = 8;

/** A browser silently drops these headers from a request. */
const DROPPED_HEADER =
  /^(cookie2?|host|origin|referer|user-agent|date|via|connection|(sec|proxy)-.*)$/i;

/** Checks a secret as the user typed it. */
export function readSecret(typed: Secret): Result<Secret> {
  const name = typed.name.trim();
  const header = typed.header.trim();
  const value = typed.value.trim();
  const url = readWebAddress(typed.origin);
  const refuse = (message: string): Result<Secret> => ({ ok: false, message });
  if (!/^[\w.-]{1,64}$/.test(name))
    return refuse('A name has up to 64 letters, digits, _, - and dots.');
  if (!url.ok) return url;
  if (!/^[\w-]+$/.test(header)) return refuse('Write a header like Authorization or X-Api-Key.');
  if (DROPPED_HEADER.test(header)) return refuse(`A browser does not let a page set ${header}.`);
  if (!/^[ -~]*$/.test(value)) return refuse('A header holds only plain ASCII, on one line.');
  if (stripScheme(value).length < MIN_SECRET_LENGTH)
    return refuse(
      `A key of fewer than ${MIN_SECRET_LENGTH} characters cannot be kept from a tool.`,
    );
  return { ok: true, value: { name, origin: url.value.origin, header, value } };
}

/** Removes a scheme such as `Bearer` from a header's value. */
const stripScheme = (value: string): string => value.split(' ').at(-1) ?? '';

/** Lists the encodings in which a server might echo a text. */
function listEncodings(text: string): string[] {
  const json = JSON.stringify(text).slice(1, -1);
  const hex = Array.from(text, (character) => character.charCodeAt(0).toString(16)).join('');
  // Inside longer base64, a text has one of three spellings, depending on its offset. The
  // characters that depend on its neighbours are cut off.
  const base64 = [0, 1, 2].map((shift) =>
    btoa('\0'.repeat(shift) + text).slice(
      Math.ceil((shift * 4) / 3),
      Math.floor(((shift + text.length) * 4) / 3),
    ),
  );
  const utf16 = Array.from(text).join('\0');
  const html = text
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;')
    .replaceAll('"', '&quot;');
  return [
    text,
    json,
    json.replaceAll('/', '\\/'),
    encodeURIComponent(text),
    html,
    hex,
    utf16,
    ...base64.flatMap((form) => [form, form.replaceAll('+', '-').replaceAll('/', '_')]),
  ];
}

/**
 * Creates a function that blanks every secret in a text. `Bearer abc` is also found without its
 * scheme, and in any letter case.
 */
export function createScrubber(
  secrets: readonly Pick<Secret, 'value'>[],
): (text: string) => string {
  const texts = secrets
    .flatMap(({ value }) => [value, stripScheme(value)])
    .filter(({ length }) => length >= MIN_SECRET_LENGTH);
  if (texts.length === 0) return (text) => text;
  const forms = texts
    .map((text) => toBinary(new TextEncoder().encode(text)))
    .flatMap(listEncodings);
  const escaped = forms
    .sort((a, b) => b.length - a.length)
    .map((form) => form.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'));
  const pattern = new RegExp(escaped.join('|'), 'gi');
  return (text) => text.replace(pattern, '[secret]');
}

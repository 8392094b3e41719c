import { compileGuestPart, type GuestPart } from './guest-code';

const URL_PARTS = [
  'href',
  'origin',
  'protocol',
  'username',
  'password',
  'host',
  'hostname',
  'port',
  'pathname',
  'search',
  'hash',
] as const;

export type UrlParts = Record<(typeof URL_PARTS)[number], string>;
export type IntlService =
  | 'NumberFormat'
  | 'DateTimeFormat'
  | 'Collator'
  | 'PluralRules'
  | 'ListFormat'
  | 'RelativeTimeFormat'
  | 'DisplayNames';
type Locales = string | string[] | null;

const partsOf = (url: URL): UrlParts =>
  Object.fromEntries(URL_PARTS.map((part) => [part, url[part]])) as UrlParts;

/** Bytes cross as a string with one character for each. */
const toBinary = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');

/**
 * The browser's own implementations, lent to the globals that the engine lacks. None reaches
 * outside the worker. The guest's arguments are not to be trusted, whatever their types say.
 */
export const NATIVES = {
  code: (part: GuestPart) => compileGuestPart(part),
  parseUrl: (url: string, base: string | null) => partsOf(new URL(url, base ?? undefined)),
  changeUrl: (href: string, part: keyof UrlParts, value: string): UrlParts => {
    if (!URL_PARTS.includes(part)) throw new TypeError('No such part of a URL.');
    return partsOf(Object.assign(new URL(href), { [part]: value }));
  },
  parseQuery: (query: string) => [...new URLSearchParams(query)],
  writeQuery: (pairs: [string, string][]) => new URLSearchParams(pairs).toString(),
  encode: (text: string) => toBinary(new TextEncoder().encode(text)),
  encodingOf: (label: string) => new TextDecoder(label).encoding,
  decode: (binary: string, label: string, options: TextDecoderOptions, stream: boolean) =>
    new TextDecoder(label, options).decode(
      Uint8Array.from(binary, (character) => character.charCodeAt(0)),
      { stream },
    ),
  atob: (text: string) => atob(text),
  btoa: (binary: string) => btoa(binary),
  random: (count: number) =>
    toBinary(crypto.getRandomValues(new Uint8Array(Math.min(count, 65_537)))),
  formatDate: (
    method: 'toLocaleString' | 'toLocaleDateString' | 'toLocaleTimeString',
    time: number | null,
    locales: Locales,
    options: object | null,
  ) => new Date(time ?? NaN)[method](locales ?? undefined, options ?? undefined),
  intl: (
    service: IntlService,
    locales: Locales,
    options: object | null,
    method: string,
    values: unknown[],
  ): unknown => {
    const Service = Intl[service] as unknown as new (
      ...settings: unknown[]
    ) => Record<string, (...values: unknown[]) => unknown>;
    if (
      !Object.hasOwn(Intl, service) ||
      !/^(format\w*|compare|select|of|resolvedOptions)$/.test(method)
    ) {
      throw new TypeError('No such service.');
    }
    return new Service(locales ?? undefined, options ?? undefined)[method]?.(...values);
  },
};

/** Those that may answer otherwise at another time, or in another browser. */
export const NONDETERMINISTIC_NATIVES = ['random', 'formatDate', 'intl'];

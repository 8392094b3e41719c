import { fromBinary, toBinary } from '../../formats/base64';
import type { PlatformNatives, UrlParts } from '../guest/guest-api';
import { compileGuestPart } from './guest-code';

const URL_PARTS: (keyof UrlParts)[] = [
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
];

/** `getRandomValues` refuses more bytes than this. */
const MAX_RANDOM_BYTES = 65_536;

const splitUrl = (url: URL): UrlParts =>
  Object.fromEntries(URL_PARTS.map((part) => [part, url[part]])) as UrlParts;

/**
 * The browser's own implementations of what the engine lacks. None of them reaches outside the
 * worker. Their arguments come from untrusted code, whatever the types say.
 */
export const NATIVES: PlatformNatives = {
  code: (part) => compileGuestPart(part),
  parseUrl: (url, base) => splitUrl(new URL(url, base ?? undefined)),
  changeUrl(href, part, value) {
    if (!URL_PARTS.includes(part)) throw new TypeError('No such part of a URL.');
    return splitUrl(Object.assign(new URL(href), { [part]: value }));
  },
  parseQuery: (query) => [...new URLSearchParams(query)],
  writeQuery: (pairs) => new URLSearchParams(pairs).toString(),
  encode: (text) => toBinary(new TextEncoder().encode(text)),
  resolveEncoding: (label) => new TextDecoder(label).encoding,
  decode: (binary, label, options, stream) =>
    new TextDecoder(label, options).decode(fromBinary(binary), { stream }),
  atob: (text) => atob(text),
  btoa: (binary) => btoa(binary),
  // One byte over the limit is enough to get the browser's own error, without a large allocation.
  random: (byteCount) =>
    toBinary(crypto.getRandomValues(new Uint8Array(Math.min(byteCount, MAX_RANDOM_BYTES + 1)))),
  formatDate: (method, time, locales, options) =>
    new Date(time ?? NaN)[method](locales ?? undefined, options ?? undefined),
  intl(service, locales, options, method, values) {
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

/** These natives may answer differently at another time or in another browser, so their results are recorded. */
export const NONDETERMINISTIC_NATIVES = ['random', 'formatDate', 'intl'];

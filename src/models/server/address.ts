import type { Result } from '../../formats/result';
import type { Api } from './server';

export const DEFAULT_ADDRESS = 'http://localhost:11434';
const DEFAULT_PORT = '11434';

/**
 * People often copy an endpoint's address from documentation. These suffixes are cut to get the
 * server's root.
 */
const ENDPOINT_SUFFIXES = {
  ollama: /\/(api(\/(chat|generate|tags|version|show|ps))?|v1(\/(chat\/completions|models))?)$/i,
  openai: /(\/v1)?(\/(chat\/completions|models|audio\/(speech|transcriptions)))?$/i,
};

/** Reads a server's address as a person typed it. The result is absolute and has no trailing slash. */
export function readAddress(typed: string, api: Api = 'ollama'): Result<string> {
  const text = typed
    .trim()
    .replace(/^(["'])(.*)\1$/, '$2')
    .trim();
  if (!text) return { ok: true, value: DEFAULT_ADDRESS };
  const refuse = (reason: string): Result<string> => ({
    ok: false,
    message: `${reason} Write it like localhost:11434.`,
  });

  const [, scheme = 'http', rest = ''] =
    /^(?:([a-z][a-z\d+.-]*):\/\/|(?=.))(.*)$/is.exec(text) ?? [];
  if (!/^https?$/i.test(scheme)) return refuse('An address starts with http:// or https://.');
  const [, typedAuthority = '', tail = ''] = /^([^/?#]*)(.*)$/s.exec(rest) ?? [];
  const authority = completeAuthority(typedAuthority);
  const href = `${scheme}://${authority}${tail}`;
  if (!authority || /\s/.test(href) || !URL.canParse(href))
    return refuse('This is not a valid address.');

  const url = new URL(href);
  if (url.username || url.password) {
    return {
      ok: false,
      message: 'A browser cannot send a password in an address. Use the token field.',
    };
  }
  const path = url.pathname
    .replace(/\/+$/, '')
    .replace(ENDPOINT_SUFFIXES[api], '')
    .replace(/\/+$/, '');
  // An address with https or a path is probably a proxy, which listens on the standard web ports.
  if (api === 'ollama' && !/:\d+$/.test(authority) && url.protocol === 'http:' && !path)
    url.port = DEFAULT_PORT;
  if (/:443$/.test(authority) && !text.includes('://')) url.protocol = 'https:';
  // A server can listen on these wildcard addresses, but browsers refuse to call them.
  if (url.hostname === '0.0.0.0' || url.hostname === '[::]') url.hostname = 'localhost';
  return { ok: true, value: url.origin + path };
}

/** Adds `localhost` to a bare port, and brackets to a bare IPv6 address. */
function completeAuthority(authority: string): string {
  if (/^:?\d{2,5}$/.test(authority)) return `localhost:${authority.replace(':', '')}`;
  return /^[\da-f]*:[\da-f]*:[\da-f:]*$/i.test(authority) ? `[${authority}]` : authority;
}

export function isLoopback(address: string): boolean {
  return /^(localhost|.+\.localhost|127(\.\d+){3}|\[::1\])$/.test(new URL(address).hostname);
}

/** Whether browsers count the address as being on the local network. */
export function isPrivateNetwork(address: string): boolean {
  const { hostname } = new URL(address);
  return /^((10|192\.168|169\.254|172\.(1[6-9]|2\d|3[01]))(\.\d+)+|\[f[cde].*|.+\.local)$/.test(
    hostname,
  );
}

/** Reads a pasted token or API key. Empty text means that there is no token. */
export function readToken(typed: string): Result<string | undefined> {
  const token = typed.trim().replace(/^Bearer\s+/i, '');
  return /^[!-~]*$/.test(token)
    ? { ok: true, value: token || undefined }
    : { ok: false, message: 'A token has no spaces, and only plain ASCII characters.' };
}

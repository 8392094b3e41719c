import type { Result } from '../../formats/result';
import type { Api } from './server';

export const DEFAULT_ADDRESS = 'http://localhost:11434';
const DEFAULT_PORT = '11434';

/** The ends of addresses that people copy from documentation, rather than the server's root. */
const ENDPOINTS = {
  ollama: /\/(api(\/(chat|generate|tags|version|show|ps))?|v1(\/(chat\/completions|models))?)$/i,
  openai: /(\/v1)?(\/(chat\/completions|models|audio\/(speech|transcriptions)))?$/i,
};

/** Reads an address typed in any usual way. The result is absolute and has no trailing slash. */
export function readAddress(typed: string, api: Api = 'ollama'): Result<string> {
  const text = typed
    .trim()
    .replace(/^(["'])(.*)\1$/, '$2')
    .trim();
  if (!text) return { ok: true, value: DEFAULT_ADDRESS };
  const refuse = (why: string): Result<string> => ({
    ok: false,
    message: `${why} Write it like localhost:11434.`,
  });

  const [, scheme = 'http', rest = ''] =
    /^(?:([a-z][a-z\d+.-]*):\/\/|(?=.))(.*)$/is.exec(text) ?? [];
  if (!/^https?$/i.test(scheme)) return refuse('An address starts with http:// or https://.');
  const [, typedAuthority = '', tail = ''] = /^([^/?#]*)(.*)$/s.exec(rest) ?? [];
  const authority = completed(typedAuthority);
  const href = `${scheme}://${authority}${tail}`;
  if (!authority || /\s/.test(href) || !URL.canParse(href))
    return refuse('This is not an address.');

  const url = new URL(href);
  if (url.username || url.password) {
    return {
      ok: false,
      message: 'A browser cannot send a password in an address. Use the token field.',
    };
  }
  const path = url.pathname.replace(/\/+$/, '').replace(ENDPOINTS[api], '').replace(/\/+$/, '');
  // Behind https or a path stands a proxy, which listens on the web's ports.
  if (api === 'ollama' && !/:\d+$/.test(authority) && url.protocol === 'http:' && !path)
    url.port = DEFAULT_PORT;
  if (/:443$/.test(authority) && !text.includes('://')) url.protocol = 'https:';
  // These say where a server listens. Browsers refuse to call them.
  if (url.hostname === '0.0.0.0' || url.hostname === '[::]') url.hostname = 'localhost';
  return { ok: true, value: url.origin + path };
}

function completed(authority: string): string {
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

/** Reads a token or a key, as it is pasted. There is none if the text is empty. */
export function readToken(typed: string): Result<string | undefined> {
  const token = typed.trim().replace(/^Bearer\s+/i, '');
  return /^[!-~]*$/.test(token)
    ? { ok: true, value: token || undefined }
    : { ok: false, message: 'A token has no spaces, and only plain ASCII characters.' };
}

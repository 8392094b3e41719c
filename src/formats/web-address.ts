import type { Result } from './result';

/** Reads an address that a person typed. An address without a scheme gets https, or http if it names this machine. */
export function readWebAddress(typed: string): Result<URL> {
  const text = typed.trim();
  const scheme = /^(localhost|127\.[\d.]+|\[::1\])(?![\w.-])/i.test(text) ? 'http' : 'https';
  const href = /^[^/?#]*:\/\//.test(text) ? text : `${scheme}://${text}`;
  const url = URL.canParse(href) && !/\s/.test(text) ? new URL(href) : undefined;
  if (!url || !['http:', 'https:'].includes(url.protocol))
    return { ok: false, message: 'Write an address like https://api.example.org.' };
  if (url.username || url.password)
    return { ok: false, message: 'A browser cannot send a password in an address.' };
  return { ok: true, value: url };
}

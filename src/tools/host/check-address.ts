import { createDeniedError } from '../failure-error';

const LOOPBACK =
  /^(localhost|.+\.localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1?\]|\[::ffff:(7f[\da-f]{2}|0):[\da-f]+\])$/;

/**
 * Gives a URL's host and port, with every spelling of this machine turned into `localhost`. The
 * scheme is ignored, since it does not make another server.
 */
function identifyServer({ hostname, port, protocol }: URL): string {
  const host = hostname.replace(/\.$/, '');
  return `${LOOPBACK.test(host) ? 'localhost' : host}:${port || (protocol === 'https:' ? 443 : 80)}`;
}

/** Parses the address that a tool wants to fetch. Throws if no grant could allow that address. */
export function checkAddress(address: string, blockedAddresses: readonly string[]): URL {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !['http:', 'https:'].includes(url.protocol))
    throw new TypeError('host.fetch needs a whole address that starts with http:// or https://.');
  if (url.username || url.password)
    throw new TypeError('An address may not hold credentials. Use a secret.');
  if (
    blockedAddresses.some((blocked) => identifyServer(new URL(blocked)) === identifyServer(url))
  ) {
    throw createDeniedError(
      `${url.origin} is Paddock itself or a model server, which no tool may call.`,
    );
  }
  return url;
}

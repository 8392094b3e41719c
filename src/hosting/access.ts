import { createHash, timingSafeEqual } from 'node:crypto';

const LOOPBACK_NAMES = ['127.0.0.1', 'localhost', '[::1]'];

export interface AccessRequest {
  host?: string;
  origin?: string;
  token?: string;
}

/** What is allowed beside loopback. */
export interface WiderAccess {
  /** Names for the `Host` header, with any port unless they have one. */
  hosts?: readonly string[];
  origins?: readonly string[];
}

/**
 * Gives the status with which a request to a server on loopback must be refused, if it must. A foreign
 * `Host` means that another site has pointed its own name at this machine, and a foreign `Origin` that
 * another site's page is asking.
 */
export function findRefusal(
  { host, origin, token = '' }: AccessRequest,
  port: number,
  expectedToken: string,
  { hosts = [], origins = [] }: WiderAccess = {},
): 401 | 403 | undefined {
  const isOwnHost = LOOPBACK_NAMES.some((name) => host === `${name}:${port}`);
  const spellings = [host, host?.replace(/:\d+$/, '')].map((name) => name?.toLowerCase());
  if (!isOwnHost && !hosts.some((name) => spellings.includes(name.toLowerCase()))) return 403;
  if (origin !== undefined && origin !== `http://${host}` && !origins.includes(origin)) return 403;
  // The hashes have one length, so the comparison takes the same time for any guess.
  const hash = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(hash(token), hash(expectedToken)) ? undefined : 401;
}

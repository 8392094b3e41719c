import type { Point } from '../agent';
import { parseJson, valueAt, type Json, type JsonObject } from '../formats/json';
import { TIMEOUT_MS, type RemotePolicy } from './policy';
import { normaliseRegoResult } from './raw-decision';

const UNREACHABLE = {
  http: 'It is down, redirects, or does not allow this page (CORS).',
  opa: 'OPA sends no CORS headers, so a page can reach it only through a proxy that adds them.',
};

/**
 * Gives the address to ask. A URL with a path is used as it is, and a bare origin gets the
 * protocol's default path.
 */
export function resolveAddress({ type, url }: RemotePolicy, point: Point): URL {
  const address = new URL(url);
  if (address.pathname === '/')
    address.pathname = type === 'opa' ? `/v1/data/aps/${point}` : '/aps/evaluate';
  return address;
}

/**
 * Asks a policy's server for its decision. Errors are fit to show to the user, and never quote the
 * server's answer.
 */
export async function askServer(
  policy: RemotePolicy,
  { point, context, signal }: { point: Point; context: JsonObject; signal: AbortSignal },
  headers: Record<string, string>,
): Promise<Json> {
  const { id, type, timeout_ms = TIMEOUT_MS.default } = policy;
  const address = resolveAddress(policy, point);
  const timeout = AbortSignal.timeout(timeout_ms);
  const request = new Request(address, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...policy.headers, ...headers },
    body: JSON.stringify(
      type === 'opa' ? { input: context } : { policy_id: id, interception_point: point, context },
    ),
    credentials: 'omit',
    redirect: 'error',
    referrerPolicy: 'no-referrer',
    signal: AbortSignal.any([signal, timeout]),
  });
  const [{ ok, status }, answer] = await fetch(request)
    .then(async (response) => [response, parseJson(await response.text())] as const)
    .catch(() => {
      const reason = timeout.aborted
        ? `did not answer within ${timeout_ms / 1000} s.`
        : `could not be reached. ${UNREACHABLE[type]}`;
      throw new Error(`${address.origin} ${reason}`);
    });
  if (!ok) {
    const code = valueAt(answer, ['errors', '0', 'code']) ?? valueAt(answer, ['code']);
    throw new Error(
      `${address.origin} answered with the status ${status}${typeof code === 'string' ? `: ${code.slice(0, 80)}` : ''}.`,
    );
  }
  if (answer === undefined) throw new Error(`${address.origin} did not answer with JSON.`);
  return type === 'opa' ? normaliseRegoResult(valueAt(answer, ['result'])) : answer;
}

import { fromBase64, fromBinary, toBinary } from '../../formats/base64';
import type { JsonObject } from '../../formats/json';
import { createScrubber } from '../secrets';
import { checkAddress } from './check-address';
import { argumentsSchema, TEXT, type HostCallContext, type HostFunction } from './host-function';

const MAX_BODY_BYTES = 4_000_000;
/** This much is read beyond the limit, so that a secret which straddles the limit is still found. */
const OVERLAP_BYTES = 65_536;
const DEFAULT_TIMEOUT_MS = 30_000;

interface FetchArguments {
  url: string;
  method?: string;
  headers?: [string, string][];
  body?: string;
  /** A body of bytes, in base64. */
  bytes?: string;
  mode?: 'cors' | 'no-cors';
  secrets?: string[];
  timeoutMs?: number;
}

/** `host.fetch`. A tool needs a grant for each method and origin, and another for each secret. */
export const FETCH: HostFunction = {
  schema: argumentsSchema(
    {
      url: TEXT,
      method: { type: 'string', pattern: '^[A-Za-z]{1,10}$' },
      headers: { type: 'array', items: { type: 'array', items: TEXT, minItems: 2, maxItems: 2 } },
      body: TEXT,
      bytes: TEXT,
      mode: { enum: ['cors', 'no-cors'] },
      secrets: { type: 'array', items: TEXT },
      timeoutMs: { type: 'integer', minimum: 1, maximum: 600_000 },
    },
    ['url'],
  ),

  normalise: ({ url, method = 'GET', ...rest }: FetchArguments) => ({
    ...rest,
    url: URL.canParse(url) ? new URL(url).href : url,
    method: method.toUpperCase(),
  }),

  readsOutside: ({ mode }: FetchArguments) => mode !== 'no-cors',

  async run(args: FetchArguments, context: HostCallContext) {
    const url = checkAddress(args.url, context.environment.blockedAddresses);
    const { method = 'GET', mode = 'cors', timeoutMs = DEFAULT_TIMEOUT_MS } = args;
    const body = args.bytes === undefined ? args.body : fromBase64(args.bytes);
    // In this mode the browser always follows redirects, so the request must carry nothing from the
    // tool.
    if (
      mode === 'no-cors' &&
      (!['GET', 'HEAD'].includes(method) || args.headers?.length || args.secrets?.length)
    ) {
      throw new TypeError(
        'The mode no-cors is for a plain GET or HEAD, without headers or secrets.',
      );
    }
    const headers = new Headers(args.headers);
    await context.requireGrant(`fetch ${mode === 'no-cors' ? 'opaque' : method} ${url.origin}`);
    for (const name of args.secrets ?? []) await addSecret(headers, name, url, context);

    const timeout = AbortSignal.timeout(timeoutMs);
    const request = new Request(url, {
      method,
      headers,
      body,
      mode,
      credentials: 'omit',
      cache: 'no-store',
      referrerPolicy: 'no-referrer',
      redirect: mode === 'no-cors' ? 'follow' : 'manual',
      signal: AbortSignal.any([context.scope.signal, timeout]),
    });
    try {
      return await fetchAndScrub(request, createScrubber(context.environment.secrets));
    } catch (error) {
      if (timeout.aborted)
        throw new Error(`${url.origin} did not finish its answer within ${timeoutMs / 1000} s.`, {
          cause: error,
        });
      throw error instanceof TypeError ? new TypeError(describeUnreachable(url, mode)) : error;
    }
  },
};

async function addSecret(
  headers: Headers,
  name: string,
  url: URL,
  { environment, requireGrant }: HostCallContext,
): Promise<void> {
  const secret = environment.secrets.find(
    (secret) => secret.name === name && secret.origin === url.origin,
  );
  if (!secret)
    throw new TypeError(
      `There is no secret named ${name} for ${url.origin}. The user can add one in Settings.`,
    );
  // With ranges, a tool could have the secret echoed back in pieces too small to recognise.
  if (headers.has('range')) throw new TypeError('A request with a secret may not ask for a range.');
  await requireGrant(`secret ${name} at ${url.origin}`);
  headers.set(secret.header, secret.value);
}

function describeUnreachable({ origin }: URL, mode: string): string {
  if (mode === 'no-cors') return `${origin} could not be reached.`;
  return `${origin} could not be reached, or does not let web pages read its answers (CORS): a browser does not say which. The request may have arrived all the same. To tell whether the server is up, use the mode no-cors.`;
}

/** Sends a request, and gives the response as JSON with every secret removed. */
async function fetchAndScrub(
  request: Request,
  scrub: (text: string) => string,
): Promise<JsonObject> {
  const started = performance.now();
  const response = await fetch(request);
  const { status, type } = response;
  if (
    type === 'opaqueredirect' ||
    (status >= 300 && status < 400 && response.headers.has('location'))
  ) {
    throw new Error(
      'The server answered with a redirect, which is never followed. Use the final address.',
    );
  }
  const ms = Math.round(performance.now() - started);

  // Content-Length gives the compressed size, so the bytes are counted as they arrive.
  let binary = '';
  const reader = response.body?.getReader();
  while (reader && binary.length <= MAX_BODY_BYTES + OVERLAP_BYTES) {
    const { value } = await reader.read();
    if (!value) break;
    binary += toBinary(value);
  }
  void reader?.cancel().catch(() => undefined);
  const truncated = binary.length > MAX_BODY_BYTES;
  const scrubbed = scrub(binary);
  const kept = truncated
    ? scrubbed.slice(0, Math.min(MAX_BODY_BYTES, Math.max(0, scrubbed.length - OVERLAP_BYTES)))
    : scrubbed;

  const headers = [...response.headers].map((pair) => pair.map(scrub));
  return {
    status,
    ms,
    type,
    truncated,
    statusText: scrub(response.statusText),
    ...encodeBody(kept, truncated),
    headers,
  };
}

/**
 * A body that is valid text is passed as text, which is cheaper than base64 and can be read in the
 * transcript.
 */
function encodeBody(binary: string, truncated: boolean): JsonObject {
  try {
    const text = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(
      fromBinary(binary),
      { stream: truncated },
    );
    return text.includes('\0') ? { bytes: btoa(binary) } : { text };
  } catch {
    return { bytes: btoa(binary) };
  }
}

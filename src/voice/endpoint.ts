import { parseJson, valueAt } from '../formats/json';
import { openAiEndpoint } from '../formats/openai-endpoint';
import type { AudioEndpoint } from './settings';

const TIMEOUT_MS = 60_000;
const EXCERPT_LENGTH = 200;

/**
 * Posts to one of OpenAI's audio endpoints. On failure it throws a message for the user, with any
 * HTTP status as the error's `cause`.
 */
export async function postAudioRequest(
  { address = '', token }: AudioEndpoint,
  path: string,
  body: FormData | object,
  signal: AbortSignal,
): Promise<Response> {
  if (!address) throw new Error('Enter the address of the speech server in Settings.');
  const isForm = body instanceof FormData;
  const timeout = AbortSignal.timeout(TIMEOUT_MS);
  const response = await fetch(openAiEndpoint(address, `audio/${path}`), {
    method: 'POST',
    headers: {
      ...(token && { authorization: `Bearer ${token}` }),
      ...(!isForm && { 'content-type': 'application/json' }),
    },
    body: isForm ? body : JSON.stringify(body),
    signal: AbortSignal.any([signal, timeout]),
  }).catch(() => {
    throw new Error(
      timeout.aborted
        ? `${address} took over a minute.`
        : `${address} does not answer, or does not allow this page.`,
    );
  });
  if (response.ok) return response;
  const text = await response.text();
  const serverMessage =
    [['error', 'message'], ['error'], ['detail']]
      .map((keys) => valueAt(parseJson(text), keys))
      .find((value) => typeof value === 'string') ?? text;
  const withoutToken = token ? serverMessage.replaceAll(token, '…') : serverMessage;
  throw new Error(
    `${address} answered ${response.status}: ${withoutToken.slice(0, EXCERPT_LENGTH)}`,
    {
      cause: response.status,
    },
  );
}

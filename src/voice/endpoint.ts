import { parseJson, valueAt } from '../formats/json';
import { openAiEndpoint } from '../formats/openai-endpoint';
import type { AudioEndpoint } from './settings';

const PATIENCE_MS = 60_000;
const EXCERPT_LENGTH = 200;

/** Posts to one of the audio endpoints. It throws, in words, unless that succeeds. Its `cause` is then the status, if there was one. */
export async function postAudioRequest(
  { address = '', token }: AudioEndpoint,
  path: string,
  body: FormData | object,
  signal: AbortSignal,
): Promise<Response> {
  if (!address) throw new Error('Name its server in Settings.');
  const isForm = body instanceof FormData;
  const timeout = AbortSignal.timeout(PATIENCE_MS);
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
  const words =
    [['error', 'message'], ['error'], ['detail']]
      .map((keys) => valueAt(parseJson(text), keys))
      .find((one) => typeof one === 'string') ?? text;
  const shown = token ? words.replaceAll(token, '…') : words;
  throw new Error(`${address} answered ${response.status}: ${shown.slice(0, EXCERPT_LENGTH)}`, {
    cause: response.status,
  });
}

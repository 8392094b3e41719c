import { valueAt, type Json } from '../formats/json';
import { buildChatUrl } from './openai/wire';
import { JSON_HEADERS, sendRequest, type Server } from './server/server';

/** Asks a server's embedding model for one vector for each text. Throws if the server gives anything else. */
export async function embedTexts(
  server: Server,
  model: string,
  input: string[],
  signal: AbortSignal,
): Promise<number[][]> {
  const isOpenAi = server.api === 'openai';
  const url = isOpenAi
    ? buildChatUrl(server.address).replace(/chat\/completions(?=$|\?)/, 'embeddings')
    : `${server.address}/api/embed`;
  const response = await sendRequest(server, url, {
    method: 'POST',
    headers: JSON_HEADERS,
    body: JSON.stringify({ model, input }),
    signal,
  });
  const listed = valueAt((await response.json()) as Json, [isOpenAi ? 'data' : 'embeddings']);
  const vectors = (Array.isArray(listed) ? listed : []).map((item) =>
    isOpenAi ? valueAt(item, ['embedding']) : item,
  );
  const isVector = (value: Json | undefined): value is number[] =>
    Array.isArray(value) && value.length > 0 && value.every((part) => typeof part === 'number');
  if (vectors.length !== input.length || !vectors.every(isVector))
    throw new Error('The server did not give a vector for each text.');
  return vectors;
}

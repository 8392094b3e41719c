import type { JsonObject } from '../../formats/json';
import type { ExchangeRecorder } from '../server/exchange';
import { JSON_HEADERS, parseStreamedObject, sendRequest, type Server } from '../server/server';

interface StreamRequest {
  url: string;
  body: JsonObject;
  signal: AbortSignal;
  recorder?: ExchangeRecorder;
}

/**
 * Posts a request, and yields each line of the streamed response. Throws if a line is an error or
 * is damaged, or if the last line is missing. The Ollama library is not used for streams, because it
 * skips a line that it cannot parse, so that a damaged reply would look complete.
 */
export async function* streamLines(
  server: Server,
  { url, body, signal, recorder }: StreamRequest,
): AsyncGenerator<JsonObject, void> {
  const init = { method: 'POST', headers: JSON_HEADERS, body: JSON.stringify(body), signal };
  const reader = (await sendRequest(server, url, init, recorder)).body?.getReader();
  const decoder = new TextDecoder();
  let partialLine = '';
  for (let hasEnded = false; reader && !hasEnded;) {
    const { done, value } = await reader.read();
    hasEnded = done;
    const text = decoder.decode(value, { stream: !done });
    if (!done) recorder?.recordPiece(text);
    const [first = '', ...others] = text.split('\n');
    const lines = [partialLine + first, ...others];
    partialLine = done ? '' : (lines.pop() ?? '');
    for (const line of lines) {
      if (!line.trim()) continue;
      const parsed = parseStreamedObject(line);
      yield parsed;
      if (parsed.done || parsed.status === 'success') return;
    }
  }
  throw new Error('Did not receive done or success response in stream.');
}

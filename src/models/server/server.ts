import { isJsonObject, parseJson, type Json } from '../../formats/json';
import type { ExchangeRecorder } from './exchange';
import type { RequestQueue } from './queue';

export const APIS = ['ollama', 'openai'] as const;
export type Api = (typeof APIS)[number];

/** Where a model server is, and how to reach it. */
export interface Server {
  /** As `readAddress` gives it. */
  address: string;
  /** Absent for Ollama's. */
  api?: Api;
  token?: string;
  /** Takes the place of the network, as for the simulator in the page. */
  fetch?: typeof fetch;
  queue?: RequestQueue;
  /** It is not asked again when it is busy. */
  skipRetries?: boolean;
}

export type NamedServer = Pick<Server, 'address' | 'token'> & { name: string; api: Api };

/** The server answered, with a status other than success. */
export class StatusError extends Error {
  readonly status: number;
  readonly retryAfter: string | null;

  constructor({ status, headers }: Response, message: string) {
    super(message);
    this.status = status;
    this.retryAfter = headers.get('retry-after');
  }
}

const EXCERPT_LENGTH = 200;

/** Starts the error of a line that is no JSON object. */
export const UNREADABLE_LINE = 'unreadable line: ';

export const describeUnreadableLine = (line: string): string =>
  UNREADABLE_LINE + line.slice(0, EXCERPT_LENGTH);

export function findErrorMessage(body: Json | undefined): string | undefined {
  const error = (isJsonObject(body) && body.error) || undefined;
  if (typeof error !== 'object') return error?.toString();
  // llama.cpp puts the figures of an overflow beside the message.
  return isJsonObject(error) && typeof error.message === 'string' && !error.n_ctx
    ? error.message
    : JSON.stringify({ error });
}

/** Makes a request with the server's token. It throws a `StatusError` unless that succeeds. */
export async function sendRequest(
  { token, fetch: network = fetch }: Server,
  url: string,
  init: RequestInit,
  tap?: ExchangeRecorder,
): Promise<Response> {
  const headers = new Headers(init.headers);
  if (token) headers.set('authorization', `Bearer ${token}`);
  // Some browsers would send a library's, and others not.
  headers.delete('user-agent');
  tap?.recordRequest(url, { ...init, headers });
  const response = await network(url, { ...init, headers });
  tap?.recordResponse(response);
  if (response.ok) return response;
  const text = await response.text();
  tap?.recordErrorBody(text);
  // A refusal may quote the token.
  const hidden = (words: string): string => (token ? words.replaceAll(token, '…') : words);
  const error = findErrorMessage(parseJson(text));
  throw new StatusError(
    response,
    error ? hidden(error) : hidden(text).slice(0, EXCERPT_LENGTH * 2),
  );
}

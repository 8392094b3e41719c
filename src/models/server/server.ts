import { isJsonObject, parseJson, type Json, type JsonObject } from '../../formats/json';
import type { ExchangeRecorder } from './exchange';
import type { RequestQueue } from './queue';

export const APIS = ['ollama', 'openai'] as const;
export type Api = (typeof APIS)[number];

/** Where a model server is, and how to reach it. */
export interface Server {
  /** The address, in the form that `readAddress` gives. */
  address: string;
  /** The default is Ollama's API. */
  api?: Api;
  token?: string;
  /** Replaces the network, for example with the simulator in the page. */
  fetch?: typeof fetch;
  queue?: RequestQueue;
  /** Fails at once when the server is busy, instead of retrying. */
  skipRetries?: boolean;
}

/** A server that the user has added beside the default one. */
export type NamedServer = Pick<Server, 'address' | 'token'> & { name: string; api: Api };

/** Thrown when a server answers with a status other than success. */
export class StatusError extends Error {
  readonly status: number;
  readonly retryAfter: string | null;

  constructor({ status, headers }: Response, message: string) {
    super(message);
    this.status = status;
    this.retryAfter = headers.get('retry-after');
  }
}

/** The headers of a chat request, apart from the token. */
export const JSON_HEADERS = { 'content-type': 'application/json' };

const EXCERPT_LENGTH = 200;

/** The prefix of the error for a response line that is not a JSON object. */
export const UNREADABLE_LINE = 'unreadable line: ';

/** The prefix of the error for a reply whose finish reason does not say that it is complete. */
export const EARLY_FINISH = 'finish reason: ';

export const describeUnreadableLine = (line: string): string =>
  UNREADABLE_LINE + line.slice(0, EXCERPT_LENGTH);

/** Parses one line or event of a streamed response. Throws if it is damaged, or is an error. */
export function parseStreamedObject(text: string): JsonObject {
  const value = parseJson(text);
  if (!isJsonObject(value)) throw new Error(describeUnreadableLine(text));
  const error = findErrorMessage(value);
  if (error !== undefined) throw new Error(error);
  return value;
}

/** Finds the error in a response body, in Ollama's shape or in OpenAI's. */
function findErrorMessage(body: Json | undefined): string | undefined {
  const error = (isJsonObject(body) && body.error) || undefined;
  if (typeof error !== 'object') return error?.toString();
  // For a context overflow, llama.cpp puts the token counts beside the message, so the whole error
  // is kept.
  return isJsonObject(error) && typeof error.message === 'string' && !error.n_ctx
    ? error.message
    : JSON.stringify({ error });
}

/** Mistral, vLLM and other servers that are built on FastAPI put an error's text at the top level. */
function findBareMessage(body: Json | undefined): string | undefined {
  const message = isJsonObject(body) ? (body.message ?? body.detail) : undefined;
  return typeof message === 'object' ? JSON.stringify(message) : message?.toString();
}

/** Sends a request with the server's token. Throws a `StatusError` if the status is not a success. */
export async function sendRequest(
  { token, fetch: network = fetch }: Server,
  url: string,
  init: RequestInit,
  recorder?: ExchangeRecorder,
): Promise<Response> {
  const headers = new Headers(init.headers);
  if (token) headers.set('authorization', `Bearer ${token}`);
  // The Ollama library sets this header, which some browsers would send and others would drop.
  headers.delete('user-agent');
  recorder?.recordRequest(url, { ...init, headers });
  const response = await network(url, { ...init, headers });
  recorder?.recordResponse(response);
  if (response.ok) return response;
  const text = await response.text();
  recorder?.recordErrorBody(text);
  // An error may quote the token.
  const hideToken = (message: string): string => (token ? message.replaceAll(token, '…') : message);
  const body = parseJson(text);
  const error = findErrorMessage(body) ?? findBareMessage(body);
  throw new StatusError(
    response,
    error ? hideToken(error) : hideToken(text).slice(0, EXCERPT_LENGTH * 2),
  );
}

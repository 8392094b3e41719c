import { printable } from '../../formats/json';
import { quoteForShell } from '../../formats/shell';

/**
 * One HTTP request to a model server and its response, as they went over the wire. Exchanges are
 * stored, so the keys must not change.
 */
export interface Exchange {
  /** When the request was sent. Other times are in milliseconds from this moment. */
  at: number;
  /** How long the request waited in Paddock's own queue, before `at`. */
  queuedMs: number;
  method: string;
  url: string;
  /** The request's headers, with the token masked. */
  headers: Record<string, string>;
  body: string;
  /** `headers` has only the headers that a browser lets a page see. */
  response?: { status: number; ms: number; headers: Record<string, string> };
  /**
   * `times` and `lengths` have one entry for each piece of the response that the network delivered.
   */
  times: number[];
  lengths: number[];
  /** The response's pieces, joined, up to a limit on length. */
  text: string;
}

/**
 * Receives each exchange when its request is sent. The same object is filled in as the response
 * arrives.
 */
export type ExchangeListener = (exchange: Exchange) => void;

const MAX_TEXT_LENGTH = 4_000_000;
const MASK = '••••••••';

/** Records one exchange. */
export class ExchangeRecorder {
  readonly #listener: ExchangeListener;
  readonly #token?: string;
  readonly #createdAt = performance.now();
  #sentAt = 0;
  #exchange?: Exchange;

  constructor(listener: ExchangeListener, token?: string) {
    this.#listener = listener;
    this.#token = token;
  }

  recordRequest(url: string, { method = 'GET', headers, body }: RequestInit): void {
    this.#sentAt = performance.now();
    this.#exchange = {
      at: Date.now(),
      queuedMs: this.#sentAt - this.#createdAt,
      method,
      url,
      headers: this.#maskHeaders(new Headers(headers)),
      body: typeof body === 'string' ? body : '',
      times: [],
      lengths: [],
      text: '',
    };
    this.#listener(this.#exchange);
  }

  recordResponse({ status, headers }: Response): void {
    if (this.#exchange)
      this.#exchange.response = {
        status,
        ms: performance.now() - this.#sentAt,
        headers: this.#maskHeaders(headers),
      };
  }

  /**
   * Records an error response. The token is masked, because an error may quote the token that it
   * refuses.
   */
  recordErrorBody(text: string): void {
    this.recordPiece(this.#maskToken(text));
  }

  recordPiece(text: string): void {
    const exchange = this.#exchange;
    if (!exchange) return;
    exchange.times.push(performance.now() - this.#sentAt);
    exchange.lengths.push(text.length);
    if (exchange.text.length < MAX_TEXT_LENGTH) exchange.text += text;
  }

  #maskToken(text: string): string {
    return this.#token ? text.replaceAll(this.#token, MASK) : text;
  }

  #maskHeaders(headers: Headers): Record<string, string> {
    return Object.fromEntries(
      [...headers].map(([name, value]) => [
        name,
        name === 'authorization' ? `Bearer ${MASK}` : value,
      ]),
    );
  }
}

/** Splits a response's text back into the pieces in which it arrived. */
export function listPieces({
  times,
  lengths,
  text,
}: Exchange): { ms: number; length: number; text: string }[] {
  let end = 0;
  return lengths.map((length, index) => {
    const start = end;
    end += length;
    return { ms: times[index] ?? 0, length, text: text.slice(start, end) };
  });
}

/**
 * Formats a request as a `curl` command for a POSIX shell. The body goes through standard input,
 * which has no limit on length.
 */
export function formatAsCurl({
  url,
  headers,
  body,
}: Pick<Exchange, 'url' | 'headers' | 'body'>): string {
  const options = Object.entries(headers).map(([name, value]) =>
    name === 'authorization'
      ? '-H "authorization: Bearer $OLLAMA_TOKEN"'
      : `-H ${quoteForShell(`${name}: ${value}`)}`,
  );
  const lines = [
    `curl -sN --globoff ${quoteForShell(url)}`,
    ...options,
    "--data-binary @- <<'EOF'",
  ];
  return `${lines.join(' \\\n  ')}\n${printable(body)}\nEOF\n`;
}

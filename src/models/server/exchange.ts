import { printable } from '../../formats/json';
import { quoteForShell } from '../../formats/shell';

/** One request to a model server, and what came back, as it went over the wire. Times are in ms from `at`. */
export interface Exchange {
  at: number;
  /** How long it waited in Paddock's own queue, before `at`. */
  queuedMs: number;
  method: string;
  url: string;
  /** With secrets masked. */
  headers: Record<string, string>;
  body: string;
  /** Only the headers that a browser lets a page see. */
  response?: { status: number; ms: number; headers: Record<string, string> };
  /** For each piece that the network delivered, its time and its length. */
  times: number[];
  lengths: number[];
  /** The pieces, joined, as far as they are kept. */
  text: string;
}

/** Is given each exchange as it begins. It then fills up in place. */
export type ExchangeListener = (exchange: Exchange) => void;

const MAX_TEXT_LENGTH = 4_000_000;
const MASK = '••••••••';

/** Takes down one exchange. */
export class ExchangeRecorder {
  readonly #watch: ExchangeListener;
  readonly #token?: string;
  readonly #made = performance.now();
  #started = 0;
  #exchange?: Exchange;

  constructor(watch: ExchangeListener, token?: string) {
    this.#watch = watch;
    this.#token = token;
  }

  recordRequest(url: string, { method = 'GET', headers, body }: RequestInit): void {
    this.#started = performance.now();
    this.#exchange = {
      at: Date.now(),
      queuedMs: this.#started - this.#made,
      method,
      url,
      headers: this.#masked(new Headers(headers)),
      body: typeof body === 'string' ? body : '',
      times: [],
      lengths: [],
      text: '',
    };
    this.#watch(this.#exchange);
  }

  recordResponse({ status, headers }: Response): void {
    if (this.#exchange)
      this.#exchange.response = {
        status,
        ms: performance.now() - this.#started,
        headers: this.#masked(headers),
      };
  }

  /** An error may quote the token that it refuses. */
  recordErrorBody(text: string): void {
    this.recordPiece(this.#hide(text));
  }

  recordPiece(text: string): void {
    const exchange = this.#exchange;
    if (!exchange) return;
    exchange.times.push(performance.now() - this.#started);
    exchange.lengths.push(text.length);
    if (exchange.text.length < MAX_TEXT_LENGTH) exchange.text += text;
  }

  #hide(text: string): string {
    return this.#token ? text.replaceAll(this.#token, MASK) : text;
  }

  #masked(headers: Headers): Record<string, string> {
    return Object.fromEntries(
      [...headers].map(([name, value]) => [
        name,
        name === 'authorization' ? `Bearer ${MASK}` : value,
      ]),
    );
  }
}

export function listPieces({
  times,
  lengths,
  text,
}: Exchange): { ms: number; length: number; text: string }[] {
  let end = 0;
  return lengths.map((length, index) => ({
    ms: times[index] ?? 0,
    length,
    text: text.slice(end, (end += length)),
  }));
}

/** A command for a POSIX shell. The body goes through standard input, which has no limit on its length. */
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
  return `${[`curl -sN --globoff ${quoteForShell(url)}`, ...options, "--data-binary @- <<'EOF'"].join(' \\\n  ')}\n${printable(body)}\nEOF\n`;
}

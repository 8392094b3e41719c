import type { JSONRPCMessage, Transport } from '@modelcontextprotocol/client';
import { createScrubber } from '../secrets';
import type { TrafficEntry } from './session';

const MAX_TEXT_LENGTH = 4000;
const LOG_TAIL = { lines: 12, lineLength: 300 };

/** Reports what passes between Paddock and one server, and keeps the end of the server's log. */
export class TrafficLog {
  readonly #listSecrets: () => string[];
  readonly #onEntry?: (entry: TrafficEntry) => void;
  #tail: string[] = [];

  constructor(listSecrets: () => string[], onEntry?: (entry: TrafficEntry) => void) {
    this.#listSecrets = listSecrets;
    this.#onEntry = onEntry;
  }

  /** A sentence with the last lines of the log, or an empty text. */
  get tail(): string {
    return this.#tail.length > 0 ? ` Its log ends:\n${this.#tail.join('\n')}` : '';
  }

  clearTail(): void {
    this.#tail = [];
  }

  /** Hides the server's credentials in a text. */
  scrub(text: string): string {
    return createScrubber(this.#listSecrets().map((value) => ({ value })))(text);
  }

  readonly addLogLine = (line: string): void => {
    const text = this.#shorten(line);
    if (!text.trim()) return;
    this.#tail = [...this.#tail, text.slice(0, LOG_TAIL.lineLength)].slice(-LOG_TAIL.lines);
    this.#onEntry?.({ at: Date.now(), kind: 'log', summary: text, text });
  };

  /** Must be called before the client connects, because the SDK keeps the handler that it finds on a transport. */
  watch(transport: Transport): void {
    if (!this.#onEntry) return;
    const send = transport.send.bind(transport);
    transport.send = (message, options) => {
      this.#addMessage('sent', message);
      return send(message, options);
    };
    transport.onmessage = (message) => this.#addMessage('received', message);
  }

  #addMessage(kind: 'sent' | 'received', message: JSONRPCMessage): void {
    const id = 'id' in message ? ` #${String(message.id)}` : '';
    const answer = 'error' in message ? 'error' : 'result';
    const summary = ('method' in message ? message.method : answer) + id;
    this.#onEntry?.({
      at: Date.now(),
      kind,
      summary,
      text: this.#shorten(JSON.stringify(message)),
    });
  }

  /** A secret that straddles the cut is hidden before the text is cut. */
  #shorten(text: string): string {
    const kept = this.scrub(text.slice(0, MAX_TEXT_LENGTH * 3)).slice(0, MAX_TEXT_LENGTH);
    return text.length > MAX_TEXT_LENGTH ? `${kept}…` : kept;
  }
}

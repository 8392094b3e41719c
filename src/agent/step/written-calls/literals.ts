import { MAX_INNER_NESTING, type Json, type JsonObject } from '../../../formats/json';
import type { ToolCallRequest } from '../../conversation/call';

const CONSTANTS: Record<string, Json> = { true: true, false: false, none: null, null: null };
const ESCAPES: Record<string, string> = {
  n: '\n',
  t: '\t',
  r: '\r',
  b: '\b',
  f: '\f',
  '\n': '',
  '\\': '\\',
  "'": "'",
  '"': '"',
};

const PYTHON_STRING = /("""|'''|"|')((?:\\[^]|[^\\])*?)\1/y;
const GEMMA_STRING = /(<escape>|<\|"\|>)([^]*?)\1/y;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?(?![\w.])/iy;

/**
 * Reads the literal values in calls that are written as Python, or in Gemma's notation. Nothing is
 * evaluated. Each method returns `undefined` for anything else, such as a variable or a sum.
 */
export class LiteralParser {
  readonly #text: string;
  #position: number;
  #depth = 0;

  constructor(text: string, position: number) {
    this.#text = text;
    this.#position = position;
  }

  get position(): number {
    return this.#position;
  }

  /** One call, a call inside `print(…)`, or a list of calls. */
  readCalls(): ToolCallRequest[] | undefined {
    if (this.#take(/\[/y)) return this.#readUntil(/\]/y, () => this.#readCall());
    const isPrinted = this.#take(/print\((?=\s*[\w.]+\()/y);
    const call = this.#readCall();
    return call && (!isPrinted || this.#take(/\)/y)) ? [call] : undefined;
  }

  readValue(): Json | undefined {
    const python = this.#take(PYTHON_STRING);
    if (python) return unescape(python[2] ?? '');
    const gemma = this.#take(GEMMA_STRING);
    if (gemma) return gemma[2];
    const number = this.#take(NUMBER)?.[0];
    // An integer too long for a number stays text, so that no digit is lost.
    if (number) return /^-?\d{16,}$/.test(number) ? number : Number(number);
    const constant = this.#take(/(?:true|false|none|null)\b/iy)?.[0];
    if (constant) return CONSTANTS[constant.toLowerCase()];
    if (this.#take(/\[/y)) return this.#readUntil(/\]/y, () => this.readValue());
    if (this.#take(/\((?=[^()]*,)/y)) return this.#readUntil(/\)/y, () => this.readValue());
    return this.#take(/\{/y) ? this.#readPairs(/:/y, /\}/y) : undefined;
  }

  #readCall(): ToolCallRequest | undefined {
    const name = this.#take(/([\w.-]+)\(/y)?.[1];
    const args = name ? this.#readPairs(/=/y, /\)/y) : undefined;
    return name && args ? { name, arguments: args } : undefined;
  }

  #readPairs(separator: RegExp, closer: RegExp): JsonObject | undefined {
    const pairs = this.#readUntil(closer, (): [string, Json] | undefined => {
      const key = this.#take(/[\w-]+/y)?.[0] ?? this.readValue();
      if (typeof key !== 'string' || !this.#take(separator)) return undefined;
      const value = this.readValue();
      return value === undefined ? undefined : [key, value];
    });
    return pairs && Object.fromEntries(pairs);
  }

  /** Reads items that are separated by commas, and then the closing bracket. */
  #readUntil<T>(closer: RegExp, readItem: () => T | undefined): T[] | undefined {
    if (++this.#depth > MAX_INNER_NESTING) return undefined;
    const items: T[] = [];
    let hasSeparator = true;
    while (!this.#take(closer)) {
      const item = hasSeparator ? readItem() : undefined;
      if (item === undefined) return undefined;
      items.push(item);
      hasSeparator = !!this.#take(/,/y);
    }
    this.#depth--;
    return items;
  }

  /** Skips white space, and consumes the pattern if it matches there. */
  #take(pattern: RegExp): RegExpExecArray | undefined {
    while (/\s/.test(this.#text[this.#position] ?? '')) this.#position++;
    pattern.lastIndex = this.#position;
    const match = pattern.exec(this.#text);
    if (match) this.#position = pattern.lastIndex;
    return match ?? undefined;
  }
}

/** As in Python, an unknown escape keeps its backslash. */
function unescape(text: string): string {
  return text.replace(/\\(u[\da-f]{4}|x[\da-f]{2}|[^])/gi, (whole, escape: string) =>
    escape.length > 1
      ? String.fromCharCode(parseInt(escape.slice(1), 16))
      : (ESCAPES[escape] ?? whole),
  );
}

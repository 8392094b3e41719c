import type { GuestApi, UrlParts } from './guest-api';

type Pair = [string, string];

/** Provides `URL` and `URLSearchParams` inside the engine. The worker does the parsing. */
export default function ({ native }: GuestApi): object {
  /**
   * Where each `URLSearchParams` keeps its pairs: in the `URL` that it belongs to, or in a list of
   * its own.
   */
  const queries = new WeakMap<object, { read(): Pair[]; write(pairs: Pair[]): void }>();
  const read = (params: object): Pair[] => queries.get(params)?.read() ?? [];
  const write = (params: object, pairs: Pair[]): void => queries.get(params)?.write(pairs);
  const toText = (value: unknown): string => String(value).toWellFormed();
  const toPair = (name: unknown, value: unknown): Pair => [toText(name), toText(value)];
  const matches =
    (name: unknown, value?: unknown) =>
    (pair: Pair): boolean =>
      pair[0] === toText(name) && (value === undefined || pair[1] === toText(value));

  function toPairs(init: unknown): Pair[] {
    if (typeof init !== 'object' || init === null) return native('parseQuery', String(init));
    const pairs =
      Symbol.iterator in init ? [...(init as Iterable<unknown[]>)] : Object.entries(init);
    return pairs.map(([...pair]) => {
      if (pair.length !== 2) throw new TypeError('Each pair of a query needs a name and a value.');
      return toPair(pair[0], pair[1]);
    });
  }

  class URLSearchParams {
    constructor(init: unknown = '') {
      let ownPairs = toPairs(init);
      queries.set(this, { read: () => ownPairs, write: (pairs) => (ownPairs = pairs) });
    }
    get size(): number {
      return read(this).length;
    }
    get(name: unknown): string | null {
      return this.getAll(name)[0] ?? null;
    }
    getAll(name: unknown): string[] {
      return read(this)
        .filter(matches(name))
        .map(([, value]) => value);
    }
    has(name: unknown, value?: unknown): boolean {
      return read(this).some(matches(name, value));
    }
    append(name: unknown, value: unknown): void {
      write(this, [...read(this), toPair(name, value)]);
    }
    set(name: unknown, value: unknown): void {
      const first = read(this).findIndex(matches(name));
      const others = read(this).filter((pair) => !matches(name)(pair));
      write(this, others.toSpliced(first < 0 ? others.length : first, 0, toPair(name, value)));
    }
    delete(name: unknown, value?: unknown): void {
      write(
        this,
        read(this).filter((pair) => !matches(name, value)(pair)),
      );
    }
    sort(): void {
      write(
        this,
        read(this).toSorted(([a], [b]) => Number(a > b) - Number(a < b)),
      );
    }
    forEach(visit: (value: string, name: string, params: this) => void): void {
      for (const [name, value] of read(this)) visit(value, name, this);
    }
    keys(): Iterable<string> {
      return read(this)
        .map(([name]) => name)
        .values();
    }
    values(): Iterable<string> {
      return read(this)
        .map(([, value]) => value)
        .values();
    }
    entries(): Iterable<Pair> {
      return toPairs(read(this)).values();
    }
    [Symbol.iterator](): Iterable<Pair> {
      return this.entries();
    }
    toString(): string {
      return native('writeQuery', read(this));
    }
  }

  class URL {
    #parts: UrlParts;
    readonly #params = new URLSearchParams();

    static {
      for (const part of Object.keys(
        native('parseUrl', 'about:blank', null),
      ) as (keyof UrlParts)[]) {
        Object.defineProperty(this.prototype, part, {
          get(this: URL) {
            return this.#parts[part];
          },
          set(this: URL, value: unknown) {
            this.#change(part, String(value));
          },
        });
      }
    }

    constructor(url: unknown, base?: { toString(): string }) {
      this.#parts = native('parseUrl', String(url), base?.toString() ?? null);
      queries.set(this.#params, {
        read: () => native('parseQuery', this.#parts.search),
        write: (pairs) => this.#change('search', native('writeQuery', pairs)),
      });
    }
    static parse(url: unknown, base?: string): URL | null {
      try {
        return new URL(url, base);
      } catch {
        return null;
      }
    }
    static canParse(url: unknown, base?: string): boolean {
      return URL.parse(url, base) !== null;
    }
    get searchParams(): URLSearchParams {
      return this.#params;
    }
    toString(): string {
      return this.#parts.href;
    }
    toJSON(): string {
      return this.#parts.href;
    }
    #change(part: keyof UrlParts, value: string): void {
      this.#parts = native('changeUrl', this.#parts.href, part, value);
    }
  }

  return { URL, URLSearchParams };
}

/**
 * What a run read from the clock, the time zone, the locale and the random source. Each source has
 * a list of values, each with the number of times in a row that it was read.
 */
export type RecordedReadings = Record<string, [value: unknown, times: number][]>;

/** Nothing more is recorded beyond this many characters of JSON. */
export const MAX_READINGS_LENGTH = 100_000;
const QUARTER_HOUR_MS = 900_000;

/**
 * Records every value that would differ in a second run, and plays back the values of an earlier
 * run.
 */
export class ReadingsRecorder {
  readonly #recorded = new Map<string, [unknown, number][]>();
  readonly #earlier: Map<string, { values: [unknown, number][]; position: number; used: number }>;
  readonly #startedAt = performance.now();
  #remainingLength = MAX_READINGS_LENGTH;

  constructor(earlier: RecordedReadings = {}) {
    this.#earlier = new Map(
      Object.entries(earlier).map(([name, values]) => [name, { values, position: 0, used: 0 }]),
    );
  }

  get readings(): RecordedReadings | undefined {
    return this.#recorded.size > 0 ? Object.fromEntries(this.#recorded) : undefined;
  }

  /**
   * Gives the next earlier value for `name`. When those run out, `readLive` is called with the last
   * of them.
   */
  read<T>(name: string, readLive: (last?: T) => T): T {
    const earlier = this.#earlier.get(name);
    const next = earlier?.values[earlier.position];
    if (next) {
      const [, times] = next;
      earlier.used++;
      if (earlier.used >= times) {
        earlier.position++;
        earlier.used = 0;
      }
    }
    const value = next ? (next[0] as T) : readLive(earlier?.values.at(-1)?.[0] as T | undefined);
    if (this.#remainingLength > 0) this.#record(name, value);
    return value;
  }

  /**
   * A Wasm engine gets the time from the worker's own `Date`, so `Date` is routed through this
   * recorder until the returned function is called.
   */
  watchClock(): () => void {
    // eslint-disable-next-line @typescript-eslint/unbound-method -- The method is called with an explicit `this`.
    const { getTimezoneOffset } = Date.prototype;
    const { now } = Date;
    const readOffset = (date: Date): number =>
      this.read<number>(
        `zone ${Math.floor(date.getTime() / QUARTER_HOUR_MS)}`,
        (last) => last ?? getTimezoneOffset.call(date),
      );
    Date.now = () =>
      this.read<number>('now', (last) =>
        last === undefined ? now() : last + Math.floor(performance.now() - this.#startedAt),
      );
    Date.prototype.getTimezoneOffset = function (this: Date) {
      return readOffset(this);
    };
    return () => {
      Date.now = now;
      Date.prototype.getTimezoneOffset = getTimezoneOffset;
    };
  }

  #record(name: string, value: unknown): void {
    const values = this.#recorded.get(name) ?? [];
    const last = values.at(-1);
    if (last && last[0] === value) {
      last[1]++;
      return;
    }
    // The name takes up room only with its first value.
    this.#remainingLength -= JSON.stringify([value, values.length > 0 || name]).length;
    if (this.#remainingLength > 0) {
      values.push([value ?? null, 1]);
      this.#recorded.set(name, values);
    }
  }
}

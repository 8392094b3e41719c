/** What a run read of the clock, the time zone, the locale and chance: each value, and how many times running. */
export type RecordedReadings = Record<string, [value: unknown, times: number][]>;

/** Beyond this much JSON, nothing more is taken down. */
export const MAX_READINGS_LENGTH = 100_000;
const QUARTER_HOUR_MS = 900_000;

/** Takes down all that would differ if a run were made again, and gives back what an earlier run took down. */
export class ReadingsRecorder {
  readonly #taken = new Map<string, [unknown, number][]>();
  readonly #earlier: Map<string, { values: [unknown, number][]; at: number; used: number }>;
  readonly #began = performance.now();
  #room = MAX_READINGS_LENGTH;

  constructor(earlier: RecordedReadings = {}) {
    this.#earlier = new Map(
      Object.entries(earlier).map(([name, values]) => [name, { values, at: 0, used: 0 }]),
    );
  }

  get readings(): RecordedReadings | undefined {
    return this.#taken.size > 0 ? Object.fromEntries(this.#taken) : undefined;
  }

  /** `live` is asked once the earlier values have run out, and is given the last of them. */
  read<T>(name: string, live: (last?: T) => T): T {
    const earlier = this.#earlier.get(name);
    const next = earlier?.values[earlier.at];
    if (next && ++earlier.used >= next[1]) Object.assign(earlier, { at: earlier.at + 1, used: 0 });
    const value = next ? (next[0] as T) : live(earlier?.values.at(-1)?.[0] as T | undefined);
    if (this.#room > 0) this.#take(name, value);
    return value;
  }

  /**
   * An engine in Wasm tells the time by the worker's own `Date`, so that is read through the
   * meter until the function returned is called.
   */
  watchClock(): () => void {
    // eslint-disable-next-line @typescript-eslint/unbound-method -- It is called with its own `this`.
    const [{ now }, { getTimezoneOffset }] = [Date, Date.prototype];
    const offsetAt = (date: Date): number =>
      this.read<number>(
        `zone ${Math.floor(date.getTime() / QUARTER_HOUR_MS)}`,
        (last) => last ?? getTimezoneOffset.call(date),
      );
    Date.now = () =>
      this.read<number>('now', (last) =>
        last === undefined ? now() : last + Math.floor(performance.now() - this.#began),
      );
    Date.prototype.getTimezoneOffset = function (this: Date) {
      return offsetAt(this);
    };
    return () => {
      Date.now = now;
      Date.prototype.getTimezoneOffset = getTimezoneOffset;
    };
  }

  #take(name: string, value: unknown): void {
    const values = this.#taken.get(name) ?? [];
    const last = values.at(-1);
    if (last && last[0] === value) last[1]++;
    else if ((this.#room -= JSON.stringify([value, values.length > 0 || name]).length) > 0) {
      values.push([value ?? null, 1]);
      this.#taken.set(name, values);
    }
  }
}

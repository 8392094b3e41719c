export interface Scale {
  ticks: number[];
  /** Where a value lies between the first tick and the last, from 0 to 1. */
  place: (value: number) => number;
}

const WANTED_STEPS = 4;

/** A scale that holds all the values, with ticks at round numbers. */
export function createScale(values: readonly number[]): Scale {
  const min = values.reduce((a, b) => Math.min(a, b));
  const max = values.reduce((a, b) => Math.max(a, b));
  const roughStep = (max - min || Math.abs(max) || 1) / WANTED_STEPS;
  const power = 10 ** Math.floor(Math.log10(roughStep));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= roughStep) ?? 10);
  const first = Math.floor(min / step);
  const count = Math.max(1, Math.ceil(max / step) - first);
  return {
    ticks: Array.from({ length: count + 1 }, (_, index) =>
      Number(((first + index) * step).toPrecision(12)),
    ),
    place: (value) => (value / step - first) / count,
  };
}

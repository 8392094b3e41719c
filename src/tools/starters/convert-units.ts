/** For each quantity, its units in terms of the first. Volumes are US measures. */
const UNITS: Record<string, Record<string, number>> = {
  length: { m: 1, mm: 0.001, cm: 0.01, km: 1000, in: 0.0254, ft: 0.3048, yd: 0.9144, mi: 1609.344 },
  mass: { kg: 1, mg: 1e-6, g: 0.001, t: 1000, oz: 0.028349523125, lb: 0.45359237 },
  volume: { l: 1, ml: 0.001, cup: 0.2365882365, gal: 3.785411784 },
  area: { m2: 1, km2: 1e6, ha: 1e4, ft2: 0.09290304, acre: 4046.8564224 },
  speed: { 'm/s': 1, 'km/h': 1 / 3.6, mph: 0.44704, kn: 1852 / 3600 },
  time: { s: 1, min: 60, h: 3600, day: 86_400, week: 604_800 },
  temperature: { C: 1, F: 5 / 9, K: 1 },
};

/** What each temperature scale reads where water freezes. */
const FREEZING: Record<string, number> = { F: 32, K: 273.15 };

export default function ({ value, from, to }: { value: number; from: string; to: string }): object {
  const units = Object.values(UNITS).find((units) => from in units) ?? {};
  const [fromSize, toSize] = [units[from], units[to]];
  if (!fromSize || !toSize) {
    throw new Error(`${from} converts only to ${Object.keys(units).join(', ')}.`);
  }
  const result = ((value - (FREEZING[from] ?? 0)) * fromSize) / toSize + (FREEZING[to] ?? 0);
  return { value: Number(result.toPrecision(10)), unit: to };
}

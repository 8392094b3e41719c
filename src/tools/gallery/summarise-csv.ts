import { rowsOf } from './csv-rows';

function describe(counts: Map<string, number>): object {
  const empty = counts.get('') ?? 0;
  const values = [...counts].filter(([value]) => value !== '');
  if (
    values.length === 0 ||
    !values.every(([value]) => /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(value))
  ) {
    const commonest = values.sort((a, b) => b[1] - a[1]).slice(0, 5);
    return { empty, distinct: values.length, commonest: Object.fromEntries(commonest) };
  }
  let [min, max, sum, total] = [Infinity, -Infinity, 0, 0];
  for (const [value, times] of values) {
    [min, max] = [Math.min(min, Number(value)), Math.max(max, Number(value))];
    [sum, total] = [sum + Number(value) * times, total + times];
  }
  const tidy = (number: number): number => Number(number.toPrecision(14));
  return { empty, min, max, sum: tidy(sum), mean: tidy(sum / total) };
}

export default async function ({ name }: { name: string }, { files }: ToolHost): Promise<object> {
  let columns: { name: string; counts: Map<string, number> }[] | undefined;
  let rows = 0;
  for (const row of rowsOf(await files.read(name))) {
    if (columns) rows++;
    columns?.forEach(({ counts }, at) =>
      counts.set(row[at] ?? '', (counts.get(row[at] ?? '') ?? 0) + 1),
    );
    columns ??= row.map((name) => ({ name, counts: new Map<string, number>() }));
  }
  return {
    rows,
    columns: columns?.map(({ name, counts }) => ({ name, ...describe(counts) })) ?? [],
  };
}

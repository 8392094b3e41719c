export function* rowsOf(text: string): Generator<string[]> {
  const heading =
    text
      .slice(0, 10_000)
      .replace(/^[\r\n]+/, '')
      .replace(/"[^"]*"/g, '')
      .split(/[\r\n]/)[0] ?? '';
  const [separator = ','] = [',', ';', '\t'].sort(
    (a, b) => heading.split(b).length - heading.split(a).length,
  );
  const cell = new RegExp(
    `(?:"([^"]*(?:""[^"]*)*)"|([^${separator}\r\n]*))(${separator}|\r\n?|\n|$)`,
    'y',
  );
  let row: string[] = [];
  while (cell.lastIndex < text.length || row.length > 0) {
    const [, quoted, plain = '', end] = cell.exec(text) ?? [];
    row.push(quoted?.replaceAll('""', '"') ?? plain.trim());
    if (end === separator) continue;
    if (row.some(Boolean)) yield row;
    row = [];
  }
}

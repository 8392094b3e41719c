const NAMES: Record<string, number | ((...values: number[]) => number)> = {
  pi: Math.PI,
  e: Math.E,
  sqrt: Math.sqrt,
  abs: Math.abs,
  exp: Math.exp,
  ln: Math.log,
  log: Math.log10,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  min: Math.min,
  max: Math.max,
  floor: Math.floor,
  ceil: Math.ceil,
  pow: Math.pow,
  round: (value, places = 0) =>
    Math.round(Number((value * 10 ** places).toPrecision(15))) / 10 ** places,
};

export default function ({ expression }: { expression: string }): number {
  const text = expression
    .toLowerCase()
    .replace(/\*\*/g, '^')
    .replace(/×/g, '*')
    .replace(/÷/g, '/')
    .replace(/−/g, '-');
  if (/\d,\d{3}\b/.test(text))
    throw new Error('Write numbers without commas, and a space after a comma between values.');
  const tokens = text.match(/(\d+\.?\d*|\.\d+)(e[+-]?\d+)?|[a-z]+|\S/g) ?? [];
  const take = (token: string): boolean => tokens[0] === token && !!tokens.shift();
  const unexpected = (token = 'end'): Error => new Error(`Unexpected ${token} in "${expression}".`);

  function sum(): number {
    for (let value = product(); ;) {
      if (take('+')) value += product();
      else if (take('-')) value -= product();
      else return value;
    }
  }

  function product(): number {
    for (let value = power(); ;) {
      if (take('*')) value *= power();
      else if (take('/')) value /= power();
      else if (take('mod')) value %= power();
      else return value;
    }
  }

  function power(): number {
    if (take('-')) return -power();
    if (take('+')) return power();
    const base = atom();
    return take('^') ? base ** power() : base;
  }

  function atom(): number {
    const token = tokens.shift();
    if (token === '(') return closed(sum());
    if (token && /\d/.test(token)) return Number(token);
    const named = token && Object.hasOwn(NAMES, token) ? NAMES[token] : undefined;
    if (typeof named === 'number') return named;
    if (!named || !take('(')) throw unexpected(token);
    const values = [sum()];
    while (take(',')) values.push(sum());
    if (values.length > named.length && !['min', 'max', 'round'].includes(token ?? '')) {
      throw new Error(`Too many values for ${token ?? ''}.`);
    }
    return closed(named(...values));
  }

  function closed(value: number): number {
    if (!take(')')) throw unexpected(tokens[0]);
    return value;
  }

  const result = sum();
  if (tokens.length > 0) throw unexpected(tokens[0]);
  if (!isFinite(result)) throw new Error(`"${expression}" has no finite value.`);
  // Fifteen digits hide the noise of binary fractions: 0.1 + 0.2 is 0.3.
  return Number.isSafeInteger(result) ? result : Number(result.toPrecision(15));
}

import { valueAt, type Json } from '../agent/json';
import type { Condition } from './policy';

interface Found {
  path: string[];
  value: Json | undefined;
}

/** Says why a condition holds, without quoting what was judged, or gives `undefined`. */
export function matchOf(condition: Condition, context: Json): string | undefined {
  if ('always' in condition) return 'always';
  const start: Found[] = [{ path: [], value: context }];
  const found = condition.field
    .split('.')
    .reduce((all, key) => all.flatMap((one) => follow(one, key)), start);
  for (const { path, value } of found) {
    const words = compare(condition, value);
    if (words) return `${path.join('.')} ${words}`;
  }
  return undefined;
}

/** Beyond APS, `*` stands for every item, and a negative index counts from the end. */
function follow({ path, value }: Found, key: string): Found[] {
  const child = (name: string): Found => ({ path: [...path, name], value: valueAt(value, [name]) });
  if (key === '*') return typeof value === 'object' ? Object.keys(value ?? {}).map(child) : [];
  if (typeof value === 'string' && key === 'length')
    return [{ path: [...path, key], value: value.length }];
  const fromEnd = Array.isArray(value) && /^-\d+$/.test(key);
  return [child(fromEnd ? String(value.length + Number(key)) : key)];
}

function compare(
  condition: Exclude<Condition, { always: true }>,
  value: Json | undefined,
): string | false {
  if ('equals' in condition) {
    return value === condition.equals && `equals ${JSON.stringify(condition.equals)}`;
  }
  if ('not_in' in condition) {
    if (value === undefined) return 'is absent, and so not in the list';
    return !condition.not_in.includes(value) && `is not in ${JSON.stringify(condition.not_in)}`;
  }
  if ('greater_than' in condition) {
    const isNumeric =
      typeof value === 'number' || (typeof value === 'string' && value.trim() !== '');
    return (
      isNumeric &&
      Number(value) > condition.greater_than &&
      `is greater than ${condition.greater_than}`
    );
  }
  const texts = textsIn(value).map((text) => text.toLowerCase());
  const item = condition.contains.find((item) =>
    texts.some((text) => text.includes(item.toLowerCase())),
  );
  return item !== undefined && `contains ${JSON.stringify(item)}`;
}

function textsIn(value: Json | undefined): string[] {
  if (value === undefined || value === null) return [];
  return typeof value === 'object' ? Object.values(value).flatMap(textsIn) : [String(value)];
}

/** What the conversation calls a value, which tells a customer's id from an order's. */
import { isJsonObject, parseJson, type Json } from '../../formats/json';
import { splitWords } from '../../formats/keywords';
import type { PastCall } from './transcript';

const UNINFORMATIVE_KEY = /^(id|no|number|code|ref|reference|results?|data|items|matches)$/i;

/** The keys under which a value stands in results. */
export function findResultKeys(value: string, calls: readonly PastCall[]): string[] {
  return calls.flatMap(({ name, result }) =>
    findKeys(parseJson(result) ?? null, value, findSubject(name)),
  );
}

/** The word just before a value in a text. A word such as "number" is given together with the one before it. */
export function findTextLabel(value: string, text: string): string {
  const position = text.toLowerCase().lastIndexOf(value.toLowerCase());
  const before = text.slice(Math.max(0, position - 40), Math.max(0, position));
  const [phrase = ''] = /(\p{L}+ )?\p{L}+( is)?[ :#"'“]*$/u.exec(before) ?? [];
  const words = splitWords(phrase).filter((word) => word !== 'is');
  const last = words.at(-1) ?? '';
  return /^(id|no|number|code|ref)$/.test(last) ? words.join(' ') : last;
}

/** The keys under which a scalar stands in a JSON value. A key such as `id` says nothing, so the key above it is given. */
function findKeys(json: Json, value: string, key: string): string[] {
  if (Array.isArray(json)) return json.flatMap((item) => findKeys(item, value, key));
  if (isJsonObject(json))
    return Object.entries(json).flatMap(([name, child]) =>
      findKeys(child, value, UNINFORMATIVE_KEY.test(name) ? key : name),
    );
  return String(json).toLowerCase() === value.toLowerCase() ? [key] : [];
}

/** What a tool returns, going by its name: "orders" for `list_orders_by_customer`. */
function findSubject(toolName: string): string {
  const name = splitWords(toolName).join(' ');
  return name.replace(/ (for|by|of|in)\b.*/, '').replace(/.* /, '');
}

import { stringify } from '../../exchange/chats/values';
import type { Json, JsonObject } from '../../formats/json';

const LOWER = 'output.toLowerCase().includes(item.toLowerCase())';

/** Each assertion as a JavaScript condition on `output`, and on `value` or `items`. */
const CONDITIONS = new Map([
  ['equals', 'output === value'],
  ['contains', 'output.includes(value)'],
  ['icontains', 'output.toLowerCase().includes(value.toLowerCase())'],
  ['contains-all', 'items.every((item) => output.includes(item))'],
  ['contains-any', 'items.some((item) => output.includes(item))'],
  ['icontains-all', `items.every((item) => ${LOWER})`],
  ['icontains-any', `items.some((item) => ${LOWER})`],
  ['starts-with', 'output.startsWith(value)'],
  ['regex', 'new RegExp(value).test(output)'],
]);

/** Gives the evaluator for one of promptfoo's assertions, or nothing if Paddock has none. */
export function convertAssertion(
  type: string,
  value: Json,
  { threshold, transform }: JsonObject,
): JsonObject | undefined {
  const text = stringify(value);
  if (transform || text.startsWith('file://')) return undefined;
  if (type === 'contains') return { Contains: text };
  if (type === 'llm-rubric') return { LLMJudge: text };
  if (type === 'latency' && typeof threshold === 'number') return { MaxDuration: threshold / 1000 };

  const plainType = type.replace(/^not-/, '');
  const condition = CONDITIONS.get(plainType);
  const takesList = /-(all|any)$/.test(plainType);
  if (!condition || (typeof value === 'object' && !takesList)) return undefined;
  const items = Array.isArray(value)
    ? value.map(stringify)
    : text.split(',').map((item) => item.trim());
  const constant = takesList
    ? `items = ${JSON.stringify(items)}`
    : `value = ${JSON.stringify(text)}`;
  const source = `const ${constant};\nexport default ({ output }) => ${plainType === type ? condition : `!(${condition})`};`;
  return { Script: { name: `${type} ${text}`.slice(0, 80), source } };
}

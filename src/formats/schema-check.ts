import { Check, Errors } from 'typebox/schema';
import type { Json } from './json';
import type { Result } from './result';
import { explainViolations } from './schema-violation';

/**
 * Checks outside data against a schema of our own, whose type is `T`. A user's schema goes to
 * the sandbox instead, where a pattern cannot hang the page.
 */
export function checkAgainstSchema<T>(schema: object, value: Json, whole: string): Result<T> {
  if (Check(schema, value)) return { ok: true, value: value as T };
  const [, violations] = Errors(schema, value);
  return { ok: false, message: explainViolations(violations, value, whole).slice(0, 3).join(' ') };
}

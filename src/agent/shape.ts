import { Check, Errors } from 'typebox/schema';
import type { Json } from './json';
import type { Result } from './result';
import { explain } from './violation';

/**
 * Checks outside data against a schema of our own, whose type is `T`. A user's schema goes to
 * the sandbox instead, where a pattern cannot hang the page.
 */
export function readShape<T>(schema: object, value: Json, whole: string): Result<T> {
  if (Check(schema, value)) return { ok: true, value: value as T };
  const [, violations] = Errors(schema, value);
  return { ok: false, message: explain(violations, value, whole).slice(0, 3).join(' ') };
}

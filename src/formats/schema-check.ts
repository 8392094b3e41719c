import { Check, Errors } from 'typebox/schema';
import type { Json } from './json';
import type { Result } from './result';
import { explainViolations } from './schema-violation';

/**
 * Checks outside data against a schema of Paddock's own, which describes the type `T`. A user's
 * schema is checked in the sandbox instead, where a slow pattern cannot hang the page.
 */
export function checkAgainstSchema<T>(schema: object, value: Json, rootName: string): Result<T> {
  if (Check(schema, value)) return { ok: true, value: value as T };
  const [, violations] = Errors(schema, value);
  return {
    ok: false,
    message: explainViolations(violations, value, rootName).slice(0, 3).join(' '),
  };
}

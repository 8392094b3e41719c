import { Errors, Meta } from 'typebox/schema';
import { Settings } from 'typebox/system';
import type { Violation } from '../../formats/schema-violation';
import { failed } from '../protocol/errors';
import type { JobResult } from '../protocol/messages';

const MAX_VIOLATIONS = 1000;
const SCHEMA_OF_SCHEMAS = Meta['https://json-schema.org/draft/2020-12/schema'];

/** Without a prototype, an object cannot satisfy `required` with an inherited `toString`. */
const removePrototype = (_key: string, value: unknown): unknown =>
  typeof value === 'object' && value !== null && !Array.isArray(value)
    ? Object.setPrototypeOf(value, null)
    : value;

/**
 * Checks a value against a schema. This runs in the worker, under a time limit, because a `pattern`
 * can backtrack for ever.
 */
export function validate(
  schemaJson: string | undefined,
  valueJson: string,
): JobResult<Violation[]> {
  Settings.Set({ maxErrors: MAX_VIOLATIONS });
  try {
    const schema = schemaJson ? (JSON.parse(schemaJson) as object) : SCHEMA_OF_SCHEMAS;
    const [, violations] = Errors(schema, JSON.parse(valueJson, removePrototype));
    return { ok: true, value: violations };
  } catch (error) {
    return failed('load-error', `The schema cannot be used: ${(error as Error).message}`);
  }
}

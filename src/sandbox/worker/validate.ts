import { Format } from 'typebox/format';
import { Errors, Meta } from 'typebox/schema';
import { Settings } from 'typebox/system';
import type { Json } from '../../formats/json';
import type { Violation } from '../../formats/schema-violation';
import { failed } from '../protocol/errors';
import type { JobResult } from '../protocol/messages';
import { isPattern } from './pattern';
import { prepareSchema } from './prepare-schema';

const MAX_VIOLATIONS = 1000;

/** The signs, in a schema's JSON, of each older draft whose keywords the current draft refuses. */
const OLDER_DRAFTS = [
  [/"exclusiveM..imum":(true|false)/, 'http://json-schema.org/draft-04/schema#'],
  [/"items":\[|"\$id":"#|"\$schema":"[^"]*draft-0[67]/, 'http://json-schema.org/draft-07/schema#'],
] as const;
const CURRENT_DRAFT = 'https://json-schema.org/draft/2020-12/schema';

/** Without a prototype, an object cannot satisfy `required` with an inherited `toString`. */
const removePrototype = (_key: string, value: unknown): unknown =>
  typeof value === 'object' && value !== null && !Array.isArray(value)
    ? Object.setPrototypeOf(value, null)
    : value;

/**
 * Checks a value against a schema. This runs in the worker, under a time limit, because a `pattern`
 * can backtrack for ever. Without a schema, the value is checked as a schema.
 */
export function validate(
  schemaJson: string | undefined,
  valueJson: string,
): JobResult<Violation[]> {
  Settings.Set({ maxErrors: MAX_VIOLATIONS });
  Format.Set('regex', isPattern);
  try {
    const schema = schemaJson
      ? (prepareSchema(JSON.parse(schemaJson) as Json) as object)
      : Meta[OLDER_DRAFTS.find(([sign]) => sign.test(valueJson))?.[1] ?? CURRENT_DRAFT];
    const [, violations] = Errors(schema, JSON.parse(valueJson, removePrototype));
    return { ok: true, value: violations };
  } catch (error) {
    return failed('load-error', `The schema cannot be used: ${(error as Error).message}`);
  }
}

import type { CheckResult, Conversion, Failure, ToolSpec } from '../../agent';
import { isJsonObject, pointerKeys, valueAt, type Json, type JsonObject } from '../../formats/json';
import {
  acceptedByViolation,
  explainViolations,
  type Violation,
} from '../../formats/schema-violation';
import type { Sandbox } from '../../sandbox/sandbox';
import { convertValue } from './convert';

const MAX_HINTS = 8;

/**
 * Checks arguments against a tool's schema, and converts values of the wrong type where nothing is
 * lost. The validator says which values are wrong, so conversion follows `$ref`, unions and
 * conditions without having to understand them.
 */
export async function checkArguments(
  sandbox: Sandbox,
  tool: ToolSpec,
  given: JsonObject,
  signal?: AbortSignal,
): Promise<CheckResult> {
  const args = structuredClone(given);
  const required = Array.isArray(tool.parameters.required) ? tool.parameters.required : [];
  const conversions = new Map<string, Conversion>();
  for (;;) {
    const checked = await sandbox.validate(tool.parameters, args, signal);
    if (!checked.ok) {
      const { kind, message } = checked.error;
      const preface = kind === 'stopped' ? '' : 'The arguments could not be checked. ';
      return { ok: false, failure: { kind, message: preface + message } };
    }
    const violations = checked.value;
    if (violations.length === 0)
      return { ok: true, arguments: args, conversions: [...conversions.values()] };

    // A list that was sent as text may itself hold values to convert, so the loop runs until
    // nothing changes.
    const countBefore = conversions.size;
    for (const violation of violations) {
      const conversion =
        !conversions.has(violation.instancePath) &&
        (dropOptionalNull(args, violation, required) ?? convertInPlace(args, violation));
      if (conversion) conversions.set(violation.instancePath, conversion);
    }
    if (conversions.size === countBefore)
      return { ok: false, failure: buildFailure(tool, args, violations) };
  }
}

/**
 * Models write `null` for a parameter that they mean to leave out. If a nested key turns out to be
 * required, the next round of validation reports it as missing.
 */
function dropOptionalNull(
  args: JsonObject,
  violation: Violation,
  required: Json[],
): Conversion | undefined {
  const keys = pointerKeys(violation.instancePath);
  const key = keys.at(-1);
  const parent = valueAt(args, keys.slice(0, -1));
  if (key === undefined || !isJsonObject(parent) || parent[key] !== null) return undefined;
  if (keys.length === 1 && required.includes(key)) return undefined;
  Reflect.deleteProperty(parent, key);
  return { path: keys.join('.'), from: null };
}

function convertInPlace(args: JsonObject, violation: Violation): Conversion | undefined {
  const keys = pointerKeys(violation.instancePath);
  const from = valueAt(args, keys);
  const to = from === undefined ? undefined : convertValue(from, acceptedByViolation(violation));
  const key = keys.at(-1);
  if (from === undefined || to === undefined || key === undefined) return undefined;
  const parent = valueAt(args, keys.slice(0, -1)) as Record<string, Json>;
  parent[key] = structuredClone(to);
  return { path: keys.join('.'), from, to };
}

function buildFailure(
  { name, parameters }: ToolSpec,
  args: JsonObject,
  violations: Violation[],
): Failure {
  const hints = explainViolations(violations, args, 'The arguments').slice(0, MAX_HINTS);
  const known = isJsonObject(parameters.properties) ? Object.keys(parameters.properties) : [];
  if (known.length > 0 && Object.keys(args).some((key) => !known.includes(key))) {
    hints.push(`The parameters are: ${known.join(', ')}.`);
  }
  const message = `The arguments do not fit the parameters of ${name}, so it was not run.`;
  return { kind: 'bad-arguments', message, hints };
}

import { pointerKeys, valueAt, type Json } from './json';

/** One way in which a value breaks a JSON Schema, as the validator reports it. */
export interface Violation {
  keyword: string;
  schemaPath: string;
  instancePath: string;
  params: object;
  message: string;
}

interface Params {
  type?: string | string[];
  allowedValue?: Json;
  allowedValues?: Json[];
  requiredProperties?: string[];
  additionalProperties?: string[];
}

const TYPE_NAMES: Record<string, string> = {
  array: 'a list',
  boolean: 'true or false',
  integer: 'a whole number',
  null: 'null',
  object: 'an object',
};

const QUOTE_LENGTH = 60;

/** The values, or else the types, that would fix a violation of `enum`, `const` or `type`. */
export function acceptedByViolation({ params }: Violation): { types: string[]; values: Json[] } {
  const { type = [], allowedValue, allowedValues = [] } = params as Params;
  return {
    types: [type].flat(),
    values: allowedValue === undefined ? allowedValues : [allowedValue],
  };
}

/** Says in sentences what is wrong with a value. `rootName` is what to call the value itself, such as "The reply". */
export function explainViolations(
  violations: readonly Violation[],
  value: Json,
  rootName: string,
): string[] {
  const sentences = violations.flatMap((violation) => {
    const { keyword, instancePath, params, message } = violation;
    const keys = pointerKeys(instancePath);
    const name = (...more: string[]): string => [...keys, ...more].join('.') || rootName;
    const { requiredProperties = [], additionalProperties = [] } = params as Params;
    const given = `but is ${quote(valueAt(value, keys))}.`;

    switch (keyword) {
      case 'required':
        return requiredProperties.map((key) => `${name(key)} is missing.`);
      case 'additionalProperties':
        return additionalProperties
          .filter((key) => !violations.some((other) => explainsChild(other, keys, key)))
          .map((key) => `${name(key)} is not allowed.`);
      case 'boolean':
        return `${name()} is not allowed.`;
      case 'type':
      case 'enum':
      case 'const':
        return `${name()} must be ${alternativesAt(violations, instancePath)}, ${given}`;
      case 'anyOf':
      case 'oneOf':
      case 'if':
        // The violations of the branches are more specific than this one.
        return violations.some(
          (other) => other !== violation && other.instancePath.startsWith(instancePath),
        )
          ? []
          : `${name()} ${message}.`;
      default:
        return `${name()} ${message}, ${given}`;
    }
  });
  return [...new Set(sentences)];
}

/** Whether a violation is about the property `key` of the object at `parent`. */
function explainsChild({ instancePath }: Violation, parent: string[], key: string): boolean {
  const keys = pointerKeys(instancePath);
  return [...parent, key].every((part, at) => keys[at] === part);
}

/** Lists everything that the branches of a union would accept at a path, as in "a string or null". */
function alternativesAt(violations: readonly Violation[], path: string): string {
  const accepted = violations
    .filter(({ instancePath }) => instancePath === path)
    .map(acceptedByViolation);
  const values = accepted.flatMap(({ values }) => values.map(quote));
  const types = accepted.flatMap(({ types }) =>
    types.map((type) => TYPE_NAMES[type] ?? `a ${type}`),
  );
  return new Intl.ListFormat('en', { type: 'disjunction' }).format(
    new Set(values.length > 0 ? values : types),
  );
}

function quote(value: Json | undefined): string {
  if (Array.isArray(value) && value.length > 3) return `a list of ${value.length}`;
  const text = JSON.stringify(value ?? null);
  return text.length > QUOTE_LENGTH ? `${text.slice(0, QUOTE_LENGTH)}…` : text;
}

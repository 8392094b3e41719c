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
  format?: string;
}

const TYPE_NAMES: Record<string, string> = {
  array: 'a list',
  boolean: 'true or false',
  integer: 'a whole number',
  null: 'null',
  object: 'an object',
};

/** What each `format` asks for, and an example. A model cannot correct a value from the format's name alone. */
export const FORMAT_HINTS: Partial<Record<string, [description: string, example: string]>> = {
  'date-time': ['a date and a time with a time zone', '2030-01-31T14:05:00Z'],
  date: ['a date', '2030-01-31'],
  time: ['a time with seconds and a time zone', '14:05:00Z'],
  duration: ['an ISO 8601 duration', 'P1DT2H30M'],
  email: ['an email address', 'name@example.com'],
  'idn-email': ['an email address', 'name@example.com'],
  hostname: ['a host name', 'www.example.com'],
  'idn-hostname': ['a host name', 'www.example.com'],
  ipv4: ['an IPv4 address', '192.0.2.1'],
  ipv6: ['an IPv6 address', '2001:db8::1'],
  uri: ['an address with a scheme and no spaces', 'https://example.com/a%20b'],
  url: ['an address with a scheme and no spaces', 'https://example.com/a%20b'],
  iri: ['an address with a scheme and no spaces', 'https://example.com/a%20b'],
  'uri-reference': ['an address or a path with no spaces', '/a%20b?c=1'],
  'iri-reference': ['an address or a path with no spaces', '/a%20b?c=1'],
  'uri-template': ['a URI template', 'https://example.com/{id}'],
  uuid: ['a UUID', '123e4567-e89b-42d3-a456-426614174000'],
  'json-pointer': ['a JSON Pointer', '/items/0'],
  'json-pointer-uri-fragment': ['a JSON Pointer after a #', '#/items/0'],
  'relative-json-pointer': ['a relative JSON Pointer', '1/name'],
  regex: ['a regular expression', '^[a-z]+$'],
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
    const { requiredProperties = [], additionalProperties = [], format = '' } = params as Params;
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
      case 'format': {
        const hint = FORMAT_HINTS[format];
        return `${name()} ${hint ? `must be ${hint[0]}, such as "${hint[1]}"` : message}, ${given}`;
      }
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

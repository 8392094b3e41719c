import { isJsonObject, type Json, type JsonObject } from '../../formats/json';
import { compilePattern } from './pattern';

/** Keywords whose value is a schema or a list of schemas. */
const SCHEMA_KEYWORDS =
  /^(items|prefixItems|additionalItems|unevaluatedItems|contains|additionalProperties|unevaluatedProperties|propertyNames|allOf|anyOf|oneOf|not|if|then|else)$/;
/** Keywords whose value holds schemas by name. */
const SCHEMA_MAP_KEYWORDS =
  /^(properties|patternProperties|\$defs|definitions|dependencies|dependentSchemas)$/;

/** A compiled pattern that is quoted in messages as its author wrote it. */
class SchemaPattern extends RegExp {
  readonly #written: string;

  constructor(written: string) {
    super(compilePattern(written));
    this.#written = written;
  }

  override toString(): string {
    return this.#written;
  }
}

/** Rewrites the keywords that the validator would read differently from a schema's author. Throws on a bad pattern. */
export function prepareSchema(schema: Json): unknown {
  if (Array.isArray(schema)) return schema.map(prepareSchema);
  if (!isJsonObject(schema)) return schema;
  const entries = Object.entries(schema).flatMap(([keyword, value]): [string, unknown][] => {
    if (SCHEMA_KEYWORDS.test(keyword)) return [[keyword, prepareSchema(value)]];
    if (SCHEMA_MAP_KEYWORDS.test(keyword) && isJsonObject(value))
      return [[keyword, prepareSchemaMap(value, keyword === 'patternProperties')]];
    if (keyword === 'pattern' && typeof value === 'string')
      return [[keyword, new SchemaPattern(value)]];
    if (keyword === 'multipleOf' && typeof value === 'number' && value > 0)
      return [['~refine', [requireMultiple(value)]]];
    // Before draft 6, these two were switches for `minimum` and `maximum`.
    if (keyword === 'exclusiveMinimum' && value === true) return [[keyword, schema.minimum]];
    if (keyword === 'exclusiveMaximum' && value === true) return [[keyword, schema.maximum]];
    return [[keyword, value]];
  });
  return Object.fromEntries(entries);
}

function prepareSchemaMap(schemas: JsonObject, keysArePatterns: boolean): object {
  return Object.fromEntries(
    Object.entries(schemas).map(([key, schema]) => [
      keysArePatterns ? translateKeyPattern(key) : key,
      prepareSchema(schema),
    ]),
  );
}

/** The validator compiles these itself. A pattern that needs other flags stays as written, and is refused there. */
function translateKeyPattern(pattern: string): string {
  const { source, flags } = compilePattern(pattern);
  return flags === 'u' ? source : pattern;
}

/** The validator's own check divides binary fractions, and so finds that 1234567.89 is no multiple of 0.01. */
function requireMultiple(divisor: number): object {
  return {
    check: (value: unknown) => typeof value !== 'number' || isMultiple(value, divisor),
    error: () => `must be a multiple of ${divisor}`,
  };
}

function isMultiple(value: number, divisor: number): boolean {
  const [dividend, step] = [toDecimal(value), toDecimal(divisor)];
  const exponent = Math.min(dividend.exponent, step.exponent);
  const scale = (decimal: typeof step): bigint =>
    decimal.digits * 10n ** BigInt(decimal.exponent - exponent);
  return scale(dividend) % scale(step) === 0n;
}

/** A fraction is rounded to the 15 digits that a number holds reliably, so that 0.1 + 0.2 counts as 0.3. */
function toDecimal(value: number): { digits: bigint; exponent: number } {
  if (Number.isSafeInteger(value)) return { digits: BigInt(value), exponent: 0 };
  const [mantissa = '', exponent] = value.toExponential(14).split('e');
  return { digits: BigInt(mantissa.replace('.', '')), exponent: Number(exponent) - 14 };
}

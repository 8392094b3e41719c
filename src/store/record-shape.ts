import { isJsonObject } from '../formats/json';

/**
 * The types inside a stored value, as deep as the screens rely on them. `[shape]` stands for a
 * list of that shape, and a field whose name ends in `?` is optional. JSON Schema is not used,
 * because every read is checked and the chat screen cannot wait for the validator to load.
 */
export type RecordShape =
  | 'string'
  | 'number'
  | 'boolean'
  | 'object'
  | ((value: unknown) => boolean)
  | [RecordShape]
  | FieldShapes;

export interface FieldShapes {
  [name: string]: RecordShape;
}

export const oneOf =
  (...values: readonly unknown[]): RecordShape =>
  (value) =>
    values.includes(value);

/** An object with any keys, whose values all have this shape. */
export const byName =
  (shape: RecordShape): RecordShape =>
  (value) =>
    isJsonObject(value) && matchesShape(Object.values(value), [shape]);

/** Several optional fields of the same shape. */
export const optional = (shape: RecordShape, ...names: string[]): FieldShapes =>
  Object.fromEntries(names.map((name) => [`${name}?`, shape]));

export function matchesShape(value: unknown, shape: RecordShape): boolean {
  if (typeof shape === 'function') return shape(value);
  if (shape === 'object') return isJsonObject(value);
  if (typeof shape === 'string') return typeof value === shape;
  if (Array.isArray(shape))
    return Array.isArray(value) && value.every((item) => matchesShape(item, shape[0]));
  return isJsonObject(value) && listInvalidFields(value, shape).length === 0;
}

function listInvalidFields(record: Record<string, unknown>, fields: FieldShapes): string[] {
  const invalid = Object.keys(record).filter((name) => {
    const shape = fields[`${name}?`];
    return shape && record[name] !== undefined && !matchesShape(record[name], shape);
  });
  for (const name in fields) {
    const shape = fields[name];
    if (shape && !name.endsWith('?') && !matchesShape(record[name], shape)) invalid.push(name);
  }
  return invalid;
}

/**
 * Returns an intact record unchanged. In a damaged one, each invalid field gets its default or is
 * removed.
 */
export function repairRecord<T extends object>(
  record: T,
  fields: FieldShapes,
  defaults: Partial<T>,
): T {
  const given: Record<string, unknown> = isJsonObject(record) ? record : {};
  const invalid = listInvalidFields(given, fields);
  if (given === record && invalid.length === 0) return record;
  const defaultValues: Record<string, unknown> = defaults;
  const kept = Object.entries(given).filter(([name]) => !invalid.includes(name));
  const replaced = invalid
    .filter((name) => name in defaultValues)
    .map((name) => [name, defaultValues[name]]);
  return Object.fromEntries([...kept, ...replaced]) as T;
}

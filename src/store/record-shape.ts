import { isJsonObject } from '../formats/json';

/**
 * The types within a stored value, as deep as the screens rely on them. A list stands for a list of
 * its one item, and a field that ends in `?` may be absent. It is no JSON Schema, because every read
 * passes through it and the chat screen cannot wait for the validator to load.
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

export const byName =
  (outline: RecordShape): RecordShape =>
  (value) =>
    isJsonObject(value) && matchesShape(Object.values(value), [outline]);

export const optional = (outline: RecordShape, ...names: string[]): FieldShapes =>
  Object.fromEntries(names.map((name) => [`${name}?`, outline]));

export function matchesShape(value: unknown, outline: RecordShape): boolean {
  if (typeof outline === 'function') return outline(value);
  if (outline === 'object') return isJsonObject(value);
  if (typeof outline === 'string') return typeof value === outline;
  if (Array.isArray(outline))
    return Array.isArray(value) && value.every((item) => matchesShape(item, outline[0]));
  return isJsonObject(value) && misfitsIn(value, outline).length === 0;
}

function misfitsIn(record: Record<string, unknown>, fields: FieldShapes): string[] {
  const misfits = Object.keys(record).filter((name) => {
    const outline = fields[`${name}?`];
    return outline && record[name] !== undefined && !matchesShape(record[name], outline);
  });
  for (const name in fields) {
    const outline = fields[name];
    if (outline && !name.endsWith('?') && !matchesShape(record[name], outline)) misfits.push(name);
  }
  return misfits;
}

/** A sound record comes back as it is. In any other, each field that does not fit is the spare's, or absent. */
export function repairRecord<T extends object>(
  record: T,
  fields: FieldShapes,
  spare: Partial<T>,
): T {
  const given: Record<string, unknown> = isJsonObject(record) ? record : {};
  const misfits = misfitsIn(given, fields);
  if (given === record && misfits.length === 0) return record;
  const spares: Record<string, unknown> = spare;
  const kept = Object.entries(given).filter(([name]) => !misfits.includes(name));
  const replaced = misfits.filter((name) => name in spares).map((name) => [name, spares[name]]);
  return Object.fromEntries([...kept, ...replaced]) as T;
}

/** What a form, or a part of one, is handed. While there is a fault, `value` is the draft. */
export interface Form<T> {
  value: T;
  set: (changes: Partial<T>) => void;
  errorAt: (path: string) => string | undefined;
}

/** The form of one field of another. */
export function createSubform<T>(
  path: string,
  errorAt: Form<T>['errorAt'],
  value: T,
  onchange: (value: T) => void,
): Form<T> {
  return {
    value,
    set: (changes) => onchange({ ...value, ...changes }),
    errorAt: (inner) => errorAt(`${path}.${inner}`),
  };
}

/** A list with nothing in it is left out of the YAML. */
export const omitIfEmpty = <T>(list: T[]): T[] | undefined => (list.length > 0 ? list : undefined);

export const HANDOFF_KINDS = { announced: 'Announced', discrete: 'Silent' };

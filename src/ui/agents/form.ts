/** The props of a form, or of a part of one. While the definition is invalid, `value` is the draft. */
export interface Form<T> {
  value: T;
  set: (changes: Partial<T>) => void;
  errorAt: (path: string) => string | undefined;
}

/** Creates the props of the form for one field of a parent form. */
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

/** Turns an empty list into `undefined`, so that the YAML leaves it out. */
export const omitIfEmpty = <T>(list: T[]): T[] | undefined => (list.length > 0 ? list : undefined);

export const HANDOFF_KINDS = { announced: 'Announced', discrete: 'Silent' };

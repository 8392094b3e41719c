/** What a form, or a part of one, is handed. While there is a fault, `value` is the draft. */
export interface Form<T> {
  value: T;
  set: (changes: Partial<T>) => void;
  faultAt: (path: string) => string | undefined;
}

/** The form of one field of another. */
export function partOf<T>(
  path: string,
  faultAt: Form<T>['faultAt'],
  value: T,
  onchange: (value: T) => void,
): Form<T> {
  return {
    value,
    set: (changes) => onchange({ ...value, ...changes }),
    faultAt: (inner) => faultAt(`${path}.${inner}`),
  };
}

/** A list with nothing in it is left out of the YAML. */
export const unlessEmpty = <T>(list: T[]): T[] | undefined => (list.length > 0 ? list : undefined);

export const optionsOf = (names: readonly string[]): Record<string, string> =>
  Object.fromEntries(names.map((name) => [name, name]));

export const KINDS = { announced: 'Announced', discrete: 'Silent' };

/** Builds the options of a `Choice` in which each name is its own label. */
export const toOptions = (names: readonly string[]): Record<string, string> =>
  Object.fromEntries(names.map((name) => [name, name]));

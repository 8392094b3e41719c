export interface Once<T> {
  (): Promise<T>;
  /** The load that has been started. Reading this property never starts one. */
  loading?: Promise<T>;
}

/**
 * Returns a function that loads a value on its first call, and reuses it afterwards. A failed load
 * is tried again on the next call.
 */
export function once<T>(load: () => Promise<T>): Once<T> {
  const get: Once<T> = () =>
    (get.loading ??= load().catch((error: unknown) => {
      get.loading = undefined;
      throw error;
    }));
  return get;
}
